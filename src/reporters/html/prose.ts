// A line of a document, in its own typefaces. Only values that were checked here reach a style attribute.
import type { Line, Range, Typeface } from "../../core/result.ts";
import { bounded } from "./budget.ts";
import { type Markup, markup } from "./markup.ts";

const SMALLEST_POINTS = 7;
const LARGEST_POINTS = 24;

/** `mark` puts a piece that differs into its highlight. */
export function drawProse(line: Line, mark: (piece: Markup) => Markup): Markup[] {
  const { text, highlights = [] } = line;
  const faces = placed(line);
  const cuts = [0, text.length, ...highlights.flat(), ...faces.flatMap(({ range }) => range)];
  const ordered = [...new Set(cuts)].sort((a, b) => a - b);
  let [face, highlight] = [0, 0];
  return ordered.slice(1).map((end, index) => {
    const start = ordered[index]!;
    while ((faces[face]?.range[1] ?? Infinity) <= start) face++;
    while ((highlights[highlight]?.[1] ?? Infinity) <= start) highlight++;
    const style = (faces[face]?.range[0] ?? Infinity) <= start && styleOf(faces[face]!.face);
    const plain = bounded(text.slice(start, end));
    const piece = style ? markup`<span style="${style}">${plain}</span>` : plain;
    return (highlights[highlight]?.[0] ?? Infinity) <= start ? mark(piece) : piece;
  });
}

/** Labels and marks stand between the runs, and a line may have lost the spaces at its ends. */
function placed({ text, typeset }: Line): { range: Range; face: Typeface }[] {
  let position = 0;
  return (typeset?.() ?? []).flatMap(({ text: whole, face }) => {
    const run = text.startsWith(whole, position) ? whole : whole.trim();
    const start = run === "" ? -1 : text.indexOf(run, position);
    return start < 0 ? [] : { range: [start, (position = start + run.length)] as const, face };
  });
}

function styleOf({
  bold,
  italic,
  underline,
  strike,
  script,
  font,
  points,
  color,
  background,
}: Typeface): string {
  const [ink, paper] = [colorOf(color), colorOf(background)];
  const size = points && Math.min(Math.max(points, SMALLEST_POINTS), LARGEST_POINTS);
  const declarations = [
    bold && "font-weight:bold",
    italic && "font-style:italic",
    (underline || strike) &&
      `text-decoration:${underline ? "underline" : ""} ${strike ? "line-through" : ""}`,
    font && /^[\p{L}\d -]+$/u.test(font) && `font-family:"${font}",sans-serif`,
    script ? `vertical-align:${script};font-size:smaller` : size && `font-size:${size}pt`,
    paper && `background:${paper};color:${ink ?? "black"}`,
    // A colour that was chosen for paper would be lost on a dark page.
    !paper && ink && `color:light-dark(${ink},color-mix(in srgb,${ink} 40%,white))`,
  ];
  return declarations.filter(Boolean).join(";");
}

function colorOf(written = ""): string | undefined {
  return /^[\da-f]{6}$/i.test(written) ? `#${written}` : /^[a-z]+$/i.test(written) ? written : undefined;
}
