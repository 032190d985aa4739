// The one table of options. Flags, DiffDog's switches, settings, help and the manual all come from it.
import { FORMATS } from "../../reporters/formats.ts";
import {
  anyText,
  commaList,
  gives,
  ON,
  oneOf,
  type Option,
  optionalToggle,
  repeated,
  single,
  TAKES_VALUE,
  toggle,
  wholeNumber,
} from "./option.ts";
import { CONTEXT, PATTERN } from "./values.ts";

const input = {
  mode: single(oneOf(["auto", "text", "binary"], "MODE"), {
    help: "How to compare; auto goes by file type and content",
    default: "auto",
    setting: true,
    aliases: {
      "-a": gives("text"),
      "-r": gives("text"),
      "/mE": gives("auto"),
      "/mT": gives("text"),
      "/mB": gives("binary"),
    },
  }),
  encoding: commaList(anyText("NAME"), {
    help: "The encoding of files that are not Unicode; one name, or one for each operand",
  }),
  newFile: toggle({ help: "Take a missing file as empty", aliases: { "-N": ON } }),
  exclude: repeated(anyText("GLOB"), {
    help: "Accepted as in GNU diff; it has no effect on two files",
    aliases: { "-x": TAKES_VALUE },
  }),
};

const values = {
  ignoreCase: toggle({ help: "Ignore letter case", setting: true, aliases: { "-i": ON, "/iC": ON } }),
  whitespace: single(oneOf(["exact", "collapse", "normalize", "strip"], "HOW"), {
    help: "collapse makes runs one space and trims line ends; normalize also trims line starts; strip ignores all",
    default: "exact",
    setting: true,
    aliases: {
      "-b": gives("collapse"),
      "-w": gives("strip"),
      "/wN": gives("normalize"),
      "/wS": gives("strip"),
    },
  }),
};

const text = {
  ignoreBlankLines: toggle({ help: "Ignore empty lines", setting: true, aliases: { "-B": ON, "/iB": ON } }),
  ignoreLines: repeated(PATTERN, {
    help: "Ignore the lines that match",
    setting: true,
    aliases: { "-I": TAKES_VALUE },
  }),
  stripTrailingCr: toggle({ help: "Take LF, CRLF and CR as the same line end", setting: true }),
  ignoreEncoding: toggle({ help: "Ignore the encoding and the byte-order mark", setting: true }),
  minimal: toggle({ help: "Find the fewest changed lines, however long it takes", setting: true }),
};

const report = {
  format: single(oneOf(FORMATS, "FORMAT"), {
    help: "The form of the report",
    default: "unified",
    setting: true,
    aliases: { "-u": gives("unified"), "-y": gives("side-by-side") },
  }),
  context: single(CONTEXT, {
    help: "Equal lines to show around a difference",
    default: 3,
    setting: true,
    aliases: { "-U": TAKES_VALUE },
  }),
  withinLines: optionalToggle({
    help: "Mark the words that differ; on by default with colour",
    setting: true,
    aliases: { "/dL": ON },
  }),
  width: single(wholeNumber(20, 10_000), {
    help: "Columns of the report; by default the terminal's, or 130",
    setting: true,
    aliases: { "-W": TAKES_VALUE },
  }),
  tabSize: single(wholeNumber(1, 64), {
    help: "Columns from one tab stop to the next",
    default: 4,
    setting: true,
  }),
  color: single(oneOf(["auto", "always", "never"], "WHEN"), {
    help: "When to use colour",
    default: "auto",
    setting: true,
  }),
  pager: toggle({ help: "Do not send a long report through $PAGER", default: true, setting: true }),
};

const labels = {
  label: repeated(anyText("TEXT"), { help: "What to call the next operand", aliases: { "-L": TAKES_VALUE } }),
  leftLabel: single(anyText("TEXT"), {
    help: "What to call the left operand",
    aliases: { "/title1:": TAKES_VALUE },
  }),
  rightLabel: single(anyText("TEXT"), {
    help: "What to call the right operand",
    aliases: { "/title2:": TAKES_VALUE },
  }),
};

const output = {
  output: single(anyText("FILE"), { help: "Write the result to this file", aliases: { "-o": TAKES_VALUE } }),
  quiet: toggle({ help: "Print no result; the exit status tells", aliases: { "-q": ON } }),
  exitZero: toggle({ help: "Exit with 0 in place of 1" }),
};

const general = {
  config: toggle({ help: "Read no settings files", default: true }),
  help: toggle({ help: "Show this help", aliases: { "/h": ON, "/?": ON } }),
  version: toggle({ help: "Show the version" }),
};

/** A command names the groups that it takes. */
export const GROUPS = {
  input: { title: "Reading", options: input },
  values: { title: "What counts as a difference", options: values },
  text: { title: "In text", options: text },
  report: { title: "Reports", options: report },
  labels: { title: "Names in reports", options: labels },
  output: { title: "Output", options: output },
  general: { title: "General", options: general },
};

export const OPTIONS = { ...input, ...values, ...text, ...report, ...labels, ...output, ...general };

export type GroupName = keyof typeof GROUPS;
export type OptionKey = keyof typeof OPTIONS;
export type Options = { readonly [Key in OptionKey]: (typeof OPTIONS)[Key]["default"] };

export interface Entry {
  key: OptionKey;
  /** The long name, without its hyphens. */
  name: string;
  option: Option;
}

export function entriesOf(groups: readonly GroupName[]): Entry[] {
  return groups.flatMap((group) =>
    Object.entries<Option>(GROUPS[group].options).map(([key, option]) => ({
      key: key as OptionKey,
      name: option.flag ?? key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`),
      option,
    })),
  );
}

export const ALL_ENTRIES = entriesOf(Object.keys(GROUPS) as GroupName[]);
