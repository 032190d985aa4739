import { CATEGORIES } from "../../../core/dirs/categories.ts";
import { Trouble } from "../../../core/trouble.ts";
import {
  anyText,
  commaList,
  gives,
  ON,
  oneOf,
  repeated,
  single,
  TAKES_VALUE,
  toggle,
  type ValueType,
  wholeNumber,
} from "../option.ts";
import { gnu, mode } from "./files.ts";

function seconds(least: number): ValueType<number> {
  const most = 86_400;
  const parse = (word: string): number => {
    if (/^\d*\.?\d+$/.test(word) && Number(word) >= least && Number(word) <= most) return Number(word);
    throw new Trouble(`"${word}" is not a number of seconds from ${least} to ${most}`);
  };
  return { placeholder: "SECONDS", parse };
}

const treeMode = {
  // An option of its own, so that the commands for files neither offer nor take quick and size.
  treeMode: single(oneOf(["auto", "text", "xml", "binary", "quick", "size"], "MODE"), {
    flag: "mode",
    help: "How to compare files: auto, the default, reads them as their type says; quick goes by size and time",
    aliases: mode.mode.aliases,
  }),
  timeTolerance: single(seconds(0), {
    help: "Closer times are the same if one is a whole second; otherwise quick lets the content decide",
    default: 2,
    setting: true,
  }),
  allowHourShift: toggle({ help: "Take times that are exactly one hour apart as the same", setting: true }),
};

const walk = {
  recursive: toggle({
    help: "Do not enter subdirectories",
    default: true,
    aliases: { "/iS": gives("false") },
  }),
  followLinks: toggle({ help: "Compare what links lead to, except where that would loop" }),
  ignorePathCase: toggle({ help: "Pair and match names whatever their letter case", setting: true }),
};

const filters = {
  include: repeated(anyText("GLOB"), {
    help: "Take only the files that match, or are in a directory that does",
  }),
  exclude: { ...gnu.exclude, help: "Leave out what matches; a pattern without / matches at any depth" },
  gitignore: toggle({ help: "Leave out .git and what the .gitignore files of either side name" }),
  filter: repeated(anyText("NAME"), {
    help: 'Use this filter of the settings; "xml conformant files" is built in',
    aliases: { "/fD": TAKES_VALUE },
  }),
};

const treeReport = {
  archives: toggle({ help: "Compare the archives in the trees entry by entry" }),
  findRenames: toggle({ help: "Pair files that have the same bytes in different places", setting: true }),
  show: commaList(oneOf(CATEGORIES, "WHAT"), { help: "List only these; by default, every difference" }),
  hide: commaList(oneOf(CATEGORIES, "WHAT"), { help: "Do not list these; they still count" }),
  patch: toggle({
    help: "Add each file's own differences; -r also means --mode text",
    aliases: { "-r": ON },
  }),
  newFile: { ...gnu.newFile, help: "With --patch, compare a file on one side with an empty one" },
};

const remote = {
  timeout: single(seconds(0.1), { help: "How long a server may stay silent", default: 30, setting: true }),
  retries: single(wholeNumber(0, 20), {
    help: "How often to try again after a failure that may pass",
    default: 2,
    setting: true,
  }),
};

export const DIRECTORY_GROUPS = {
  treeMode: { title: "Modes for directories", options: treeMode },
  walk: { title: "Walking directories", options: walk },
  filters: { title: "Choosing entries", options: filters },
  treeReport: { title: "Comparing directories", options: treeReport },
  remote: { title: "Remote locations", options: remote },
};
