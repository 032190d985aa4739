import { toggle } from "../option.ts";

const apply = {
  apply: toggle({ help: "Write the result over the file, in place of printing it" }),
};

export const MERGE_GROUPS = {
  apply: { title: "Changing files", options: apply },
};
