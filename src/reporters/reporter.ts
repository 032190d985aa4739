import type { Comparison, Detail } from "../core/result.ts";
import type { Palette } from "./palette.ts";

export interface Style extends Detail {
  /** A person is looking: on a terminal, or wherever colour was asked for. */
  onScreen: boolean;
  palette: Palette;
  /** In columns. */
  width: number;
  tabSize: number;
}

/** Renders a comparison piece by piece. Strings are written as UTF-8. */
export type Reporter = (comparison: Comparison, style: Style) => Iterable<string | Uint8Array>;
