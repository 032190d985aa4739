import { Trouble } from "../../../core/trouble.ts";
import {
  anyText,
  commaList,
  gives,
  ON,
  oneOf,
  single,
  toggle,
  type ValueType,
  wholeNumber,
} from "../option.ts";

export interface IdRange {
  first: number;
  last: number;
}

const ID_RANGE: ValueType<IdRange> = {
  placeholder: "ID",
  parse(word) {
    const [, first = "0", last = first] = /^(\d+)(?:-(\d+))?$/.exec(word) ?? [];
    const range = { first: Number(first), last: Number(last) };
    if (range.first >= 1 && range.last >= range.first) return range;
    throw new Trouble(`"${word}" is not an id like 1 or a range like 4-6`);
  },
};

const twoWay = {
  merge: single(oneOf(["left-to-right", "right-to-left"], "DIRECTION"), {
    help: "Make one side like the other, and print the result",
  }),
  only: commaList(ID_RANGE, {
    help: "Merge just these differences, like 1,4-6; --format summary lists the ids",
  }),
  readOnly: commaList(oneOf(["left", "right"], "SIDE"), {
    help: "Refuse to merge onto this side",
    aliases: { "/ro1": gives("left"), "/ro2": gives("right") },
  }),
};

export const CONFLICT_STYLES = ["merge", "diff3", "zdiff3"] as const;

const markers = {
  conflictStyle: single(oneOf(CONFLICT_STYLES, "STYLE"), {
    help: "merge, the default, shows two sides; diff3 adds the base; zdiff3 also moves shared first and last lines out",
    setting: true,
  }),
  markerSize: single(wholeNumber(1, 1000), { help: "The length of a marker", default: 7, setting: true }),
  prefer: single(oneOf(["left", "right", "both"], "SIDE"), {
    help: "Settle each conflict with this side's lines; both puts the left's first",
  }),
};

const diff3 = {
  printMerge: toggle({
    help: "Print the merge of three files, with the base in each conflict",
    aliases: { "-m": ON },
  }),
  showOverlap: toggle({ help: "With -m, leave the base out of conflicts", aliases: { "-E": ON } }),
  diffProgram: single(anyText("PROGRAM"), { help: "Accepted as in GNU diff3; the program is never run" }),
};

const apply = {
  apply: toggle({ help: "Write the result over the file, in place of printing it", saved: false }),
};

const backup = {
  backup: toggle({ help: "Keep a copy of each file that is overwritten" }),
};

const backupName = {
  backupName: single(oneOf(["name.ext.bak", "name.bak"], "FORM"), {
    help: "What --backup calls the copy",
    default: "name.ext.bak",
    setting: true,
  }),
};

const gitInstall = {
  global: toggle({ help: "For all of your repositories, in place of this one" }),
  undo: toggle({ help: "Remove what was installed" }),
};

export const MERGE_GROUPS = {
  twoWay: { title: "Merging two sides", options: twoWay },
  markers: { title: "Conflicts", options: markers },
  apply: { title: "Changing files", options: apply },
  backup: { title: "Backups", options: backup },
  backupName: { title: "Naming backups", options: backupName },
  diff3: { title: "From GNU diff3", options: diff3 },
  gitInstall: { title: "Installing in Git", options: gitInstall },
};
