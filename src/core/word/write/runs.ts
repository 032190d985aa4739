// Puts pieces of content into runs, and the runs into tracked changes.
import { element, type Element, textElement } from "../package/element.ts";
import { CHARACTER_ELEMENTS } from "../read/model.ts";
import type { Revision, Tracker } from "./tracker.ts";

const SPECIAL = new RegExp(`([${[...CHARACTER_ELEMENTS.keys()].join("")}])`);

const WHEN_DELETED = new Map(Object.entries({ "w:t": "w:delText", "w:instrText": "w:delInstrText" }));

export interface Piece {
  content: string | Element;
  /** Nothing for an element that stands beside the runs. */
  run?: { properties: Element | undefined; former?: { properties: Element | undefined } };
  revision?: Revision | undefined;
}

export function assemble(pieces: readonly Piece[], tracker: Tracker | undefined): Element[] {
  const stretches: Piece[][] = [];
  for (const piece of pieces) {
    const stretch = stretches.at(-1);
    const last = stretch?.at(-1);
    if (!stretch || !last || last.revision !== piece.revision) stretches.push([{ ...piece }]);
    else if (typeof last.content === "string" && typeof piece.content === "string" && isAlike(last, piece))
      last.content += piece.content;
    else stretch.push({ ...piece });
  }
  return stretches.flatMap((stretch) => {
    const { revision } = stretch[0]!;
    const runs = stretch.map((piece) => elementOf(piece, tracker));
    return revision ? tracker!.mark(`w:${revision}`, runs) : runs;
  });
}

function isAlike({ run: a }: Piece, { run: b }: Piece): boolean {
  return (
    a?.properties === b?.properties &&
    !a?.former === !b?.former &&
    a?.former?.properties === b?.former?.properties
  );
}

function elementOf({ content, run, revision }: Piece, tracker: Tracker | undefined): Element {
  if (!run) return content as Element;
  const properties = run.former
    ? tracker!.changed("w:rPr", run.properties, run.former.properties)
    : run.properties;
  const isDeleted = revision === "del";
  if (typeof content === "string")
    return element("w:r", {}, [properties, ...textElements(content, isDeleted)]);
  const name = isDeleted ? WHEN_DELETED.get(content.name) : undefined;
  return element("w:r", {}, [properties, name ? { ...content, name, source: undefined } : content]);
}

function textElements(text: string, isDeleted: boolean): Element[] {
  return text
    .split(SPECIAL)
    .filter(Boolean)
    .map((piece) => {
      const special = CHARACTER_ELEMENTS.get(piece);
      return special ? element(special) : textElement(isDeleted ? "w:delText" : "w:t", piece);
    });
}
