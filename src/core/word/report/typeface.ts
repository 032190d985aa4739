import type { Typeface, Typeset } from "../../result.ts";
import type { Look } from "../read/look.ts";
import { flattened, type Inline } from "../read/model.ts";

/** Word names its highlights, mostly as CSS does. */
const DARK_YELLOW = "808000";

/** The runs of text among `inlines`, each with how it looks. */
export function typesetOf(inlines: readonly Inline[], printable: (text: string) => string): Typeset[] {
  return flattened(inlines).flatMap((inline) =>
    inline.kind === "text" ? { text: printable(inline.text), face: typefaceOf(inline.format.look) } : [],
  );
}

function typefaceOf(look: Look): Typeface {
  const script = look.get("w:vertAlign");
  return {
    bold: look.has("w:b"),
    italic: look.has("w:i"),
    underline: look.has("w:u"),
    strike: look.has("w:strike") || look.has("w:dstrike"),
    script: script === "superscript" ? "super" : script === "subscript" ? "sub" : undefined,
    font: look.get("w:rFonts")?.split(" and ")[0],
    points: parseFloat(look.get("w:sz") ?? "") || undefined,
    color: look.get("w:color")?.split(",")[0],
    background: look.get("w:highlight")?.replace("darkYellow", DARK_YELLOW),
  };
}
