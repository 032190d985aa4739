import { toggle } from "../option.ts";

export const interactive = {
  interactive: toggle({
    help: "Open the comparison on the whole terminal, to look at it and merge; ? lists the keys",
    saved: false,
  }),
};
