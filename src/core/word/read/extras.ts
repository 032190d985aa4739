// What a package holds beside the text and is not understood, such as macros or custom XML.
import { canonical, digestOf, meaningOf, SHOWN_DIGEST, UNSEEN_KINDS, xmlOf } from "../package/canonical.ts";
import { child, type Element, isOn } from "../package/element.ts";
import { CONTENT_TYPES, type Part, type Relationship } from "../package/package.ts";

/** These count where the text refers to them. */
const IN_TEXT =
  /^(?:officeDocument|header|footer|footnotes|endnotes|comments|image|hdphoto|hyperlink|chart(?:Ex)?|diagram\w+|oleObject|package|control|aFChunk|subDocument|video|audio|media)$/;

const PAGE_SETTINGS = {
  "different odd and even pages": "w:evenAndOddHeaders",
  "mirrored margins": "w:mirrorMargins",
  "gutter at the top": "w:gutterAtTop",
  "automatic hyphenation": "w:autoHyphenation",
};

export interface Extra {
  name: string;
  label: string;
  /** Extras of the same name or, failing that, the same kind are versions of each other. */
  kind: string;
  digest: string;
  /** Nothing for a setting or an external address. */
  part?: Part | undefined;
  /** Nothing for a setting, or a part that no relationship leads to. */
  link?: { from: Part; relationship: Relationship };
  /** For the settings that change every page. */
  setting?: { holder: Part; element: Element };
}

export function extrasOf(main: Part): Extra[] {
  const { owner } = main;
  const linked = [owner.top, main].flatMap((from) =>
    [...from.relationships.values()]
      .filter(({ kind }) => !UNSEEN_KINDS.has(kind) && !IN_TEXT.test(kind))
      .filter(({ id }) => !isEmptyBibliography(from.follow(id)))
      .map((relationship) => {
        const { id, kind, target } = relationship;
        return {
          name: target,
          kind,
          digest: meaningOf(id, from),
          part: from.follow(id),
          link: { from, relationship },
        };
      }),
  );
  const reached = new Set([owner.top]);
  for (const part of reached)
    for (const id of part.relationships.keys()) reached.add(part.follow(id) ?? part);
  const loose = owner.parts
    .filter(
      (part) =>
        !reached.has(part) && part !== owner.part(CONTENT_TYPES) && !/\.rels$|^\[trash\]/.test(part.name),
    )
    .map((part) => ({ name: part.name, kind: part.name, digest: digestOf(part), part }));
  return [...linked, ...loose, ...settingsOf(main)].map((extra) => {
    const what = "setting" in extra ? extra.name : `part ${extra.name}, not understood,`;
    return { ...extra, label: `[${what} ${owner.file.digest(extra.digest).slice(0, SHOWN_DIGEST)}]` };
  });
}

/** Word adds one as soon as its References tab is opened. */
function isEmptyBibliography(part: Part | undefined): boolean {
  const root = part && xmlOf(part);
  return root?.children.length === 0 && root.name.endsWith("/bibliography}Sources");
}

function settingsOf(main: Part): Omit<Extra, "label">[] {
  const settings = [
    ["page background", main, "w:background"],
    ...Object.entries(PAGE_SETTINGS).map(
      ([name, setting]) => [name, main.related("settings"), setting] as const,
    ),
  ] as const;
  return settings.flatMap(([name, holder, elementName]) => {
    const element = child(holder?.root, elementName);
    if (!holder || !element || !isOn(element)) return [];
    const digest = element.name === "w:background" ? canonical(element, holder) : "on";
    return { name, kind: name, digest, setting: { holder, element } };
  });
}
