// Copies the parts that are not understood, and the settings that change every page.
import type { Step } from "../compare/edit.ts";
import { DOCUMENT_TYPE } from "../package/blank.ts";
import { UNSEEN_KINDS } from "../package/canonical.ts";
import type { DraftPart } from "../package/draft.ts";
import { childrenExcept, type Element, withChildren } from "../package/element.ts";
import { wordNames } from "../package/namespaces.ts";
import type { Part } from "../package/package.ts";
import type { Extra } from "../read/extras.ts";
import type { Job } from "./job.ts";

const MACROS = /^(?:vbaProject|keyMapCustomizations|attachedToolbars)$/;
const MAIN_TYPES = new Map(
  Object.entries({
    docx: DOCUMENT_TYPE,
    dotx: "application/vnd.openxmlformats-officedocument.wordprocessingml.template.main+xml",
    docm: "application/vnd.ms-word.document.macroEnabled.main+xml",
    dotm: "application/vnd.ms-word.template.macroEnabledTemplate.main+xml",
  }),
);
/** The order in which the schema wants the settings, as far as the last one that is copied. */
const SETTINGS = wordNames(
  "writeProtection view zoom removePersonalInformation removeDateAndTime doNotDisplayPageBoundaries " +
    "displayBackgroundShape printPostScriptOverText printFractionalCharacterWidth printFormsData " +
    "embedTrueTypeFonts embedSystemFonts saveSubsetFonts saveFormsData mirrorMargins alignBordersAndEdges " +
    "bordersDoNotSurroundHeader bordersDoNotSurroundFooter gutterAtTop hideSpellingErrors " +
    "hideGrammaticalErrors activeWritingStyle proofState formsDesign attachedTemplate linkStyles " +
    "stylePaneFormatFilter stylePaneSortMethod documentType mailMerge revisionView trackRevisions " +
    "doNotTrackMoves doNotTrackFormatting documentProtection autoFormatOverride styleLockTheme " +
    "styleLockQFSet defaultTabStop autoHyphenation consecutiveHyphenLimit hyphenationZone " +
    "doNotHyphenateCaps showEnvelope summaryLength clickAndTypeStyle defaultTableStyle evenAndOddHeaders",
);

export function copyExtra(job: Job, step: Step<Extra>): void {
  const { draft, importer } = job;
  const [own, theirs] = [step[job.target], step[job.source]];
  const { main } = job.diff.documents[job.target];
  if ((own ?? theirs)!.setting) {
    copySetting(job, own, theirs);
    return;
  }
  if (theirs && MACROS.test(theirs.kind) && !main.owner.contentTypeOf(main).includes("macroEnabled")) {
    job.leftOut.push(
      `difference ${step.finding!.id} was left out: a document of this type cannot hold the macros in ${theirs.name}`,
    );
    return;
  }
  const standsAlone = (part: Part): boolean =>
    [...part.relationships.values()].every(({ kind }) => UNSEEN_KINDS.has(kind));
  // In place, custom XML keeps the id by which content controls are bound to it.
  if (own?.part && theirs?.part && (!own.link || (standsAlone(own.part) && standsAlone(theirs.part)))) {
    draft.edit(own.part).bytes = theirs.part.bytes;
    return;
  }
  if (own?.link) draft.edit(own.link.from).relationships.delete(own.link.relationship.id);
  else if (own?.part) draft.remove(own.part);

  if (theirs?.link) {
    const { from, relationship } = theirs.link;
    importer.parts.relationship(relationship.id, {
      from,
      into: draft.edit(from.name === "" ? main.owner.top : main),
    });
  } else if (theirs?.part) {
    importer.parts.copy(theirs.part);
  }
}

/** Word refuses a file whose name says another type than its content. Says whether macros had to go. */
export function retype({ draft, diff, target }: Job, fileName: string): boolean {
  const { main } = diff.documents[target];
  const contentType = MAIN_TYPES.get(fileName.slice(fileName.lastIndexOf(".") + 1).toLowerCase());
  if (contentType === undefined || contentType === main.owner.contentTypeOf(main)) return false;
  draft.edit(main).contentType = contentType;
  const barred = [...main.relationships.values()].filter(
    ({ kind }) => MACROS.test(kind) && !contentType.includes("macroEnabled"),
  );
  for (const { id } of barred) draft.edit(main).relationships.delete(id);
  return barred.length > 0;
}

function copySetting(job: Job, own: Extra | undefined, theirs: Extra | undefined): void {
  const { name } = (own ?? theirs)!.setting!.element;
  const isBackground = name === "w:background";
  const into: DraftPart = isBackground
    ? job.draft.edit(job.diff.documents[job.target].main)
    : job.draft.companion("settings");
  const root = into.root ?? into.base!.root;
  const others: (Element | undefined)[] = childrenExcept(root, name);
  const earlier = isBackground ? [] : SETTINGS.slice(0, SETTINGS.indexOf(name));
  const index = others.findLastIndex((each) => earlier.includes(each!.name)) + 1;
  const copy =
    theirs?.setting && job.importer.copy(theirs.setting.element, { from: theirs.setting.holder, into });
  into.root = withChildren(root, others.toSpliced(index, 0, copy));
}
