// What `git install` sets. Git runs these commands in a POSIX shell on every system.
import type { FileType, FileTypeTable } from "../../core/files/file-types.ts";

const BEGIN = "# Begin diffdog";
const END = "# End diffdog";
const OWN_BLOCK = new RegExp(
  `^${BEGIN}\\r?\\n(?:\\S+ diff=diffdog(?: merge=diffdog)?\\r?\\n)*${END}(?:\\r?\\n|$)`,
  "gm",
);

/** The keys that choose a tool. They are the user's, and are set only where nothing is chosen yet. */
export const CHOICES = ["diff.tool", "merge.tool"];

/** `program` is the shell's words for running diffdog. */
export function definitions(program: string): Record<string, string> {
  const directories = `${program} dirs --exit-zero --follow-links -- "$LOCAL" "$REMOTE"`;
  const files = `${program} files --exit-zero -L "a/$MERGED" -L "b/$MERGED" -- "$LOCAL" "$REMOTE"`;
  const driver = `${program.replaceAll("%", "%%")} git merge -- %O %A %B %L %P %S %X %Y`;
  // Git takes any failure for a conflict and keeps our side, which would look merged.
  const fallback = "git merge-file --marker-size=%L -L ours -L base -L theirs %A %O %B";
  // A script that runs `git mergetool` has no terminal, and gets what can be merged without asking.
  const view = "if test -t 0 && test -t 1; then view=--interactive; else view=; fi";
  return {
    "difftool.diffdog.cmd": `if test -d "$LOCAL"; then ${directories}; else ${files}; fi`,
    "mergetool.diffdog.cmd": `${view}; ${program} merge $view -L ours -L base -L theirs -o "$MERGED" -- "$LOCAL" "$BASE" "$REMOTE"`,
    "mergetool.diffdog.trustExitCode": "true",
    "merge.diffdog.name": "diffdog",
    "merge.diffdog.driver": `${driver}; case $? in 0) ;; 1) exit 1 ;; *) ${fallback} || exit 1 ;; esac`,
    "diff.diffdog.textconv": `${program} git textconv --`,
  };
}

export function shellQuoted(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

export interface AttributeRule {
  attributes: string;
  patterns: string[];
}

/** Word documents get no merge driver: conflict markers would ruin them, and Git keeps our side of a binary file. */
export function attributeRules(fileTypes: FileTypeTable): AttributeRule[] {
  return [
    { attributes: "diff=diffdog merge=diffdog", patterns: patternsOf("xml", fileTypes) },
    { attributes: "diff=diffdog", patterns: patternsOf("word", fileTypes) },
  ];
}

/** A name from the settings that would need quoting, or could add attributes of its own, is left out. `web.config` is often `Web.config`. */
function patternsOf(wanted: FileType, fileTypes: FileTypeTable): string[] {
  return [...fileTypes]
    .filter(([name, type]) => type === wanted && /^[\w.+-]+$/.test(name))
    .map(([name]) =>
      name.startsWith(".")
        ? `*${name}`
        : name.replace(/^[a-z]/, (initial) => `[${initial}${initial.toUpperCase()}]`),
    );
}

/** Our lines go first, because a later line wins, and the user's own should. */
export function withAttributes(file: string, rules: readonly AttributeRule[]): string {
  const lines = rules.flatMap(({ attributes, patterns }) =>
    patterns.map((pattern) => `${pattern} ${attributes}`),
  );
  return `${[BEGIN, ...lines, END].join("\n")}\n${withoutAttributes(file)}`;
}

export function withoutAttributes(file: string): string {
  return file.replace(OWN_BLOCK, "");
}
