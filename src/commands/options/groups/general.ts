import { anyText, ON, single, TAKES_VALUE, toggle } from "../option.ts";

export const output = {
  output: single(anyText("FILE"), {
    help: "Write the result to this file",
    path: "written",
    aliases: { "-o": TAKES_VALUE },
  }),
  quiet: toggle({ help: "Print no result; the exit status tells", aliases: { "-q": ON } }),
  exitZero: toggle({ help: "Exit with 0 in place of 1" }),
};

export const general = {
  config: toggle({ help: "Read no settings files", default: true, saved: false }),
  help: toggle({ help: "Show this help", saved: false, aliases: { "/h": ON, "/?": ON } }),
  version: toggle({ help: "Show the version", saved: false }),
};
