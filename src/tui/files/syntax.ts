// Syntax colour, a line at a time: only the lines in sight are ever read.
import type { Token } from "prismjs";
import type { Role } from "../../reporters/palette.ts";
import { type Line, span } from "../parts/line.ts";
import type { Run } from "./lines.ts";

export type Syntax = (source: Run["source"], index: number, text: string) => Line;

/** Endings and names that are not already Prism's name for their language. */
const LANGUAGES = {
  c: "h",
  cpp: "cc cxx hh hpp hxx",
  javascript: "mjs cjs",
  typescript: "mts cts",
  json: "jsonc",
  rust: "rs",
  perl: "pl pm",
  markup: "htm xhtml vue svelte",
  bash: "zsh bashrc",
  powershell: "ps1 psm1",
  batch: "bat cmd",
  ini: "cfg conf",
  makefile: "mk",
  hcl: "tf",
  elixir: "ex exs",
  erlang: "erl",
  clojure: "clj",
  fsharp: "fs",
  julia: "jl",
  ocaml: "ml",
  protobuf: "proto",
};

const TOKENS: Partial<Record<Role, string>> = {
  comment: "comment prolog doctype",
  string: "string char attr-value template-string triple-quoted-string regex cdata url code-snippet",
  keyword: "keyword atrule important directive macro annotation decorator selector title",
  literal: "number boolean constant symbol entity attr-name property key",
  name: "tag function class-name builtin",
};
const ROLES = new Map(
  Object.entries(TOKENS).flatMap(([role, types]) => types.split(" ").map((type) => [type, role as Role])),
);

/** Some of Prism's patterns are slow on longer lines. */
const LONGEST_LINE = 500;
const MOST_REMEMBERED = 5000;
/** How far back the start of a comment is looked for. */
const LOOK_BACK = 60;

/** What can span lines. Only an opening that begins its line is trusted: elsewhere it may be part of a string. */
const SPANNING = [
  { opening: /^\s*\/\*/, closing: "*/", sample: "/* */" },
  { opening: /^\s*<!--/, closing: "-->", sample: "<!-- -->" },
  { opening: /^\s*r?"""(?=\S)/, closing: '"""', sample: '"""a"""' },
];

/** Nothing for a file whose name tells no language. */
export async function loadSyntax(fileName: string, isXml: boolean): Promise<Syntax | undefined> {
  const ending = /[^./\\]*$/.exec(fileName.toLowerCase())![0];
  const alias = Object.entries(LANGUAGES).find(([, endings]) => endings.split(" ").includes(ending))?.[0];
  const language = isXml ? "markup" : (alias ?? ending);
  const { default: Prism } = await import("prismjs");
  const { default: loadLanguages } = await import("prismjs/components/index.js");
  if (!/^[a-z\d]+$/.test(language) || language in Object.prototype) return undefined;
  Object.assign(loadLanguages, { silent: true })(language);
  const grammar = Prism.languages[language];
  if (typeof grammar !== "object" || Object.keys(grammar).length === 0) return undefined;

  const known = new Map<string, Line>();
  const colored = (text: string): Line => {
    if (known.size > MOST_REMEMBERED) known.clear();
    if (!known.has(text)) known.set(text, spansOf(Prism.tokenize(text, grammar), undefined));
    return known.get(text)!;
  };
  const spanning = SPANNING.flatMap((each) => {
    const [{ text, role } = span("")] = colored(each.sample);
    return text === each.sample && role ? { ...each, role } : [];
  });
  return (source, index, text) => {
    if (text.length > LONGEST_LINE) return [span(text)];
    for (const { opening, closing, role } of spanning) {
      const opened = opening.exec(text)?.[0];
      if (opened === undefined && !isInside(source, index, opening, closing)) continue;
      const close = text.indexOf(closing, opened?.length);
      const end = close < 0 ? text.length : close + closing.length;
      return [span(text.slice(0, end), role), ...colored(text.slice(end))];
    }
    return colored(text);
  };
}

/** For each source, the lines that were last found to be inside or outside, so that a page looks back only once. */
const states = new WeakMap<Run["source"], Map<string, boolean>>();

function isInside(source: Run["source"], index: number, opening: RegExp, closing: string): boolean {
  const known = states.get(source) ?? new Map<string, boolean>();
  states.set(source, known);
  if (known.size > MOST_REMEMBERED) known.clear();
  let state = known.get(closing + String(index));
  for (let line = index - 1; state === undefined && line >= Math.max(0, index - LOOK_BACK); line--) {
    const text = source.line(line).slice(0, LONGEST_LINE);
    const opened = opening.exec(text)?.[0];
    if (text.includes(closing, opened?.length)) state = false;
    else state = opened === undefined ? known.get(closing + String(line)) : true;
  }
  known.set(closing + String(index), state ?? false);
  return state ?? false;
}

function spansOf(tokens: Token["content"], outer: Role | undefined): Line {
  return [tokens].flat().flatMap((token) => {
    if (typeof token === "string") return span(token, outer);
    // Code inside a template string is not part of the string.
    return spansOf(
      token.content,
      token.type === "interpolation" ? undefined : (ROLES.get(token.type) ?? outer),
    );
  });
}
