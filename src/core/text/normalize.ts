/**
 * - `exact`: every space counts.
 * - `collapse`: a run counts as one space, and not at the end. This is GNU's `-b`.
 * - `normalize`: the same, and not at the start either.
 * - `strip`: no space counts.
 */
export type Whitespace = "exact" | "collapse" | "normalize" | "strip";

/** A no-break space is put there on purpose, so only ASCII's spaces are whitespace. */
const GAP = /[ \t-\r]+/g;

export function normalizeSpace(text: string, whitespace: Whitespace): string {
  if (whitespace === "exact") return text;
  if (whitespace === "strip") return text.replace(GAP, "");
  return text.replace(GAP, " ").replace(whitespace === "collapse" ? / $/ : /^ | $/g, "");
}

/**
 * Going down and then up also joins ß with ss and the two Greek sigmas. The Turkish dotless i is
 * left out, as in Unicode's case folding: it would come back as the same letter as i.
 */
export function foldCase(text: string): string {
  return text.replace(/[^\u0131]+/g, (part) => part.toLowerCase().toUpperCase());
}
