import { anyText, single, toggle } from "../option.ts";

export const saving = {
  save: single(anyText("FILE"), {
    help: 'Also write this comparison to a file, for "diffdog run"',
    saved: false,
  }),
  remember: toggle({
    help: 'Keep this comparison out of "diffdog recent"',
    default: true,
    setting: true,
    saved: false,
  }),
  reporter: single(anyText("MODULE"), {
    help: "Let this JavaScript module of yours write the report",
    saved: false,
  }),
  watch: toggle({ help: "Compare again whenever an operand changes", saved: false }),
};
