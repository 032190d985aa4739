import { anyText, commaList, gives, ON, oneOf, repeated, single, TAKES_VALUE, toggle } from "../option.ts";
import { PATTERN } from "../values.ts";

export const mode = {
  mode: single(oneOf(["auto", "text", "xml", "binary", "word"], "MODE"), {
    help: "How to compare; auto goes by file type and content",
    default: "auto",
    setting: true,
    aliases: {
      "-a": gives("text"),
      "-r": gives("text"),
      "/mE": gives("auto"),
      "/mT": gives("text"),
      "/mX": gives("xml"),
      "/mB": gives("binary"),
    },
  }),
};

export const encoding = {
  encoding: commaList(anyText("NAME"), {
    help: "The encoding of files that are not Unicode; one name, or one for each operand",
  }),
};

export const gnu = {
  newFile: toggle({ help: "Take a missing file as empty", aliases: { "-N": ON } }),
  exclude: repeated(anyText("GLOB"), {
    help: "Accepted as in GNU diff; it has no effect on two files",
    aliases: { "-x": TAKES_VALUE },
  }),
};

export const values = {
  ignoreCase: toggle({
    help: "Ignore letter case",
    setting: true,
    aliases: { "-i": ON, "/iC": ON, "/iCN": ON },
  }),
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

export const text = {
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
