import { FORMATS } from "../../../reporters/formats.ts";
import {
  anyText,
  gives,
  ON,
  oneOf,
  optionalToggle,
  repeated,
  single,
  TAKES_VALUE,
  toggle,
  wholeNumber,
} from "../option.ts";
import { CONTEXT } from "../values.ts";

export const format = {
  format: single(oneOf(FORMATS, "FORMAT"), {
    help: "The form of the report",
    default: "unified",
    setting: true,
    aliases: { "-u": gives("unified"), "-y": gives("side-by-side") },
  }),
};

export const report = {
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

export const labels = {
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
