// A script for each shell. Each finds its context in the first words of the line, and falls back to file names.
import { type Context, CONTEXTS, type Word } from "./words.ts";

const texts = (words: readonly Word[]): string => words.map(({ text }) => text).join(" ");
const inShellQuotes = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;

/** The longest name first, so that `git diff` is not taken for `git`. */
const BY_LENGTH = CONTEXTS.toSorted((a, b) => b.name.length - a.name.length);

/** The arms of a `case "$line " in`, for bash and zsh. */
function arms(body: (context: Context) => string[]): string {
  return BY_LENGTH.map((context) => {
    const pattern = context.name === "" ? "*" : `'${context.name} '*`;
    return [`    ${pattern})`, ...body(context).map((line) => `      ${line}`), "      ;;"].join("\n");
  }).join("\n");
}

/** `--flag=one,two` for a flag with choices, and `--flag=` for one with a free value. */
function valuesOf({ flags }: Context): string {
  return flags.flatMap(({ text, choices }) => (choices ? `${text}=${choices.join(",")}` : [])).join(" ");
}

function bash(): string {
  return `_diffdog() {
  local word=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD-1]}
  local line="\${COMP_WORDS[*]:1:COMP_CWORD-1}" name words flags values
  case "$line " in
${arms((context) => [
  `name='${context.name}' words='${texts(context.words)}'`,
  `flags='${texts(context.flags)}'`,
  `values=' ${valuesOf(context)} '`,
])}
  esac
  # Bash splits --flag=value into three words.
  if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=\${COMP_WORDS[COMP_CWORD-2]}; fi
  if [[ $values == *" $before="* ]]; then
    values=\${values#*" $before="} values=\${values%% *}
    COMPREPLY=($(compgen -W "\${values//,/ }" -- "$word"))
  elif [[ $word == -* ]]; then
    COMPREPLY=($(compgen -W "$flags" -- "$word"))
  elif [[ $line == "$name" ]]; then
    COMPREPLY=($(compgen -W "$words" -- "$word"))
    if [[ -z $name && \${#COMPREPLY[@]} -gt 0 ]]; then
      compopt -o filenames 2>/dev/null
      while IFS= read -r name; do COMPREPLY+=("$name"); done < <(compgen -f -- "$word")
    fi
  fi
}
complete -o default -F _diffdog diffdog
`;
}

function zsh(): string {
  const described = (words: readonly Word[]): string =>
    words.map(({ text, help }) => inShellQuotes(`${text}:${help}`)).join(" ");
  return `#compdef diffdog
_diffdog() {
  local typed="\${words[2,CURRENT-1]}" before=\${words[CURRENT-1]} name values
  local -a next flags
  case "$typed " in
${arms((context) => [
  `name='${context.name}' next=(${described(context.words)})`,
  `flags=(${described(context.flags)})`,
  `values=' ${valuesOf(context)} '`,
])}
  esac
  if [[ $PREFIX == --*=* ]]; then
    before=\${PREFIX%%=*}
    compset -P 1 '*='
  fi
  if [[ $values == *" $before="[^\\ ]* ]]; then
    compadd -- \${(s:,:)\${\${values#*" $before="}%% *}}
  elif [[ $PREFIX == -* ]]; then
    _describe option flags
  else
    [[ $typed == "$name" ]] && _describe command next && [[ -n $name ]] && return
    _files
  fi
}
if [[ $funcstack[1] == _diffdog ]]; then _diffdog "$@"; else compdef _diffdog diffdog; fi
`;
}

function fish(): string {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;
  const lines = CONTEXTS.flatMap(({ name, words, flags }) => [
    ...words.map(
      ({ text, help }) =>
        `complete -c diffdog -n ${quoted(`test (__diffdog_line) = '${name}'`)}${name && " -f"} -a ${text} -d ${quoted(help)}`,
    ),
    ...flags.map(({ text, help, choices }) => {
      const value = choices && (choices.length > 0 ? ` -x -a ${quoted(choices.join(" "))}` : " -r");
      return `complete -c diffdog -n ${quoted(`test (__diffdog_context) = '${name}'`)} -l ${text.slice(2)}${value ?? ""} -d ${quoted(help)}`;
    }),
  ]);
  return `function __diffdog_line
    set -l words (commandline -opc)
    echo "$words[2..]"
end
function __diffdog_context
    for name in ${BY_LENGTH.map(({ name }) => quoted(name)).join(" ")}
        string match -q -- "$name *" (__diffdog_line)" "; and break
    end
    echo $name
end
${lines.join("\n")}
`;
}

function powershell(): string {
  const contexts = BY_LENGTH.map(
    (context) =>
      `    @{ Name = '${context.name}'; Words = '${texts(context.words)}'; Flags = '${texts(context.flags)}'; Values = '${valuesOf(context)}' }`,
  );
  return `Register-ArgumentCompleter -Native -CommandName diffdog -ScriptBlock {
  param($word, $command, $cursor)
  $contexts = @(
${contexts.join("\n")}
  )
  $typed = @($command.CommandElements | Select-Object -Skip 1 | Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { "$_" })
  $line = $typed -join ' '
  $context = $contexts | Where-Object { $_.Name -eq '' -or "$line ".StartsWith("$($_.Name) ") } | Select-Object -First 1
  $before = $typed | Select-Object -Last 1
  $values = $context.Values -split ' ' | Where-Object { $before -and $_.StartsWith("$before=") } | Select-Object -First 1
  $offers = if ($values) { ($values -split '=')[1] -split ',' }
    elseif ($word.StartsWith('-')) { $context.Flags -split ' ' }
    elseif ($line -eq $context.Name) { $context.Words -split ' ' }
  $offers | Where-Object { $_ -and $_.StartsWith($word) } | ForEach-Object {
    [System.Management.Automation.CompletionResult]::new($_, $_, 'ParameterValue', $_)
  }
}
`;
}

export const SCRIPTS = { bash, zsh, fish, powershell };
