import { opposite, type Side, SIDES } from "../../../core/sides.ts";
import type { DeletionLimit } from "../../../core/sync/guards.ts";
import type { Choice, DifferentRule, MissingRule, Override } from "../../../core/sync/strategy.ts";
import { Trouble } from "../../../core/trouble.ts";
import { oneOf, repeated, single, toggle, type ValueType } from "../option.ts";
import { DIRECTORY_GROUPS } from "./dirs.ts";
import { MERGE_GROUPS } from "./merge.ts";

const DIRECTION = oneOf(["left-to-right", "right-to-left"], "DIRECTION");

/** The side that a direction changes. */
const TARGET: ValueType<Side> = {
  ...DIRECTION,
  parse: (word) => (DIRECTION.parse(word) === "left-to-right" ? "right" : "left"),
};

/** `copy:left-to-right` has a word and what narrows it. */
function partsOf(text: string): [word: string, narrowing: string | undefined] {
  const colon = text.indexOf(":");
  return colon < 0 ? [text, undefined] : [text.slice(0, colon), text.slice(colon + 1)];
}

function targetsIn(direction: string | undefined): readonly Side[] {
  return direction === undefined ? SIDES : [TARGET.parse(direction)];
}

function sidesIn(word = "both"): readonly Side[] {
  const side = oneOf(["left", "right", "both"]).parse(word);
  return side === "both" ? SIDES : [side];
}

const DIFFERENT: ValueType<DifferentRule> = {
  placeholder: "WINNER[:DIRECTION]",
  parse(text) {
    const [word, direction] = partsOf(text);
    return { winner: oneOf(["newer", "older", "none"]).parse(word), sides: targetsIn(direction) };
  },
};

const MISSING: ValueType<MissingRule> = {
  placeholder: "ACTION",
  parse(text) {
    const [word, narrowing] = partsOf(text);
    const action = oneOf(["copy", "copy-directories", "delete", "delete-files", "none"]).parse(word);
    return {
      action,
      holders: action.startsWith("copy") ? targetsIn(narrowing).map(opposite) : sidesIn(narrowing),
    };
  },
};

const OVERRIDE: ValueType<Override> = {
  placeholder: "GLOB=ACTION",
  parse(text) {
    const [, glob, action] = /^(.+)=([^=]*)$/s.exec(text) ?? [];
    if (glob === undefined) throw new Trouble(`"${text}" is not like GLOB=ACTION`);
    return { glob, choice: choiceOf(action!) };
  },
};

function choiceOf(text: string): Choice {
  const [word, narrowing] = partsOf(text);
  if (text === "none") return { action: text };
  if (word === "delete") return { action: word, sides: sidesIn(narrowing) };
  if (word === "copy" && narrowing !== undefined) return { action: word, side: TARGET.parse(narrowing) };
  throw new Trouble(
    `"${text}" is not none, copy:left-to-right, copy:right-to-left, delete:left, delete:right or delete:both`,
  );
}

const LIMIT: ValueType<DeletionLimit> = {
  placeholder: "N|N%",
  parse(word) {
    if (/^\d+$/.test(word)) return { most: Number(word), unit: "entries" };
    if (/^(100|\d\d?(\.\d+)?)%$/.test(word)) return { most: parseFloat(word), unit: "percent" };
    throw new Trouble(`"${word}" is not a number like 100 or a share like 20%`);
  },
};

/** An empty word is most often a script's variable that was never set. */
function path(placeholder: string): ValueType<string> {
  const parse = (word: string): string => {
    if (word === "") throw new Trouble("the path is empty");
    return word;
  };
  return { placeholder, parse };
}

const SUBDIRECTORY: ValueType<string> = {
  placeholder: "PATH",
  parse(word) {
    const names = word
      .split(process.platform === "win32" ? /[/\\]/ : "/")
      .filter((name) => !/^\.?$/.test(name));
    if (names.length > 0 && !names.includes("..") && !word.startsWith("/")) return names.join("/");
    throw new Trouble(`"${word}" is not a path from the roots downward, like docs/2024`);
  },
};

const { treeMode, ...times } = DIRECTORY_GROUPS.treeMode.options;

const syncMode = {
  treeMode: {
    ...treeMode,
    help: "How to compare files: quick, the default, goes by size and time",
    // Not GNU diff's -a and -r, which someone used to rsync would give for something else.
    aliases: Object.fromEntries(
      Object.entries(treeMode.aliases ?? {}).filter(([alias]) => alias.startsWith("/")),
    ),
  },
  ...times,
  ignoreModes: toggle({ help: "Do not compare permissions, and keep those of a file that is replaced" }),
};

const syncActions = {
  mirror: single(TARGET, { help: "Make one side exactly like the other, deleting what only it has" }),
  syncDifferent: single(DIFFERENT, {
    flag: "different",
    help: "Which of two files replaces the other: newer, the default, older or none; in one direction only, if one is given",
  }),
  syncMissing: repeated(MISSING, {
    flag: "missing",
    help: "For what one side lacks: copy[:DIRECTION], the default, copy-directories[:DIRECTION], delete[:left|right], delete-files[:left|right] or none",
  }),
  syncState: single(path("FILE"), {
    flag: "state",
    path: "written",
    help: "Remember each run in this file, so that deletions travel and conflicts are found",
  }),
  syncOverride: repeated(OVERRIDE, {
    flag: "override",
    help: "For what matches: none, copy:DIRECTION or delete:left|right|both; the last that matches holds",
  }),
  subdir: repeated(SUBDIRECTORY, { help: "Limit the run to this directory of the roots" }),
};

const syncApply = {
  apply: { ...MERGE_GROUPS.apply.options.apply, help: "Carry out the plan without asking" },
  dryRun: toggle({ help: "Only print the plan, even with --apply" }),
  maxDelete: single(LIMIT, {
    help: "Refuse to delete more entries than this, or a larger share of a side; by default more than half and more than ten",
  }),
  syncForce: toggle({
    flag: "force",
    saved: false,
    help: "Go ahead in spite of an empty source, or of the limit on deletions",
  }),
  readOnly: { ...MERGE_GROUPS.twoWay.options.readOnly, help: "Refuse a plan that changes this side" },
  backup: {
    ...MERGE_GROUPS.backup.options.backup,
    help: "Keep what is overwritten or deleted as NAME.bak, and leave such names out",
  },
  backupDir: single(path("DIR"), {
    path: "written",
    help: "Keep it beneath this directory instead, in a folder for each run",
  }),
  trash: toggle({ help: "Put it in the recycle bin instead" }),
  verify: toggle({ help: "Read each copy back before it takes its place" }),
  syncLog: single(path("FILE"), {
    flag: "log",
    path: "written",
    help: "Append a line of JSON for each action",
  }),
};

export const SYNC_GROUPS = {
  syncActions: { title: "What to synchronise", options: syncActions },
  syncApply: { title: "Carrying out a sync", options: syncApply },
  syncMode: { title: "Comparing for a sync", options: syncMode },
};
