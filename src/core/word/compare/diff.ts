import { mapPair, opposite, type Pair, SIDES } from "../../sides.ts";
import { counts, type DocumentOptions } from "../options.ts";
import { SLOTS, type WordDocument } from "../read/document.ts";
import type { Extra } from "../read/extras.ts";
import type { Section, Story } from "../read/model.ts";
import { Aligner } from "./align.ts";
import { isPaired, sideOf, type Step, type StoryEdit } from "./edit.ts";
import { Judge } from "./judge.ts";
import { Keys } from "./keys.ts";
import { Ledger } from "./ledger.ts";

export interface WordDiff {
  documents: Pair<WordDocument>;
  options: DocumentOptions;
  aligner: Aligner;
  ledger: Ledger;
  body: StoryEdit;
  /** The headers and footers of the sections that both sides have, under either side's section. */
  margins: Map<Section, Map<string, StoryEdit>>;
  /** Only those that differ. */
  extras: Step<Extra>[];
}

export function diffDocuments(documents: Pair<WordDocument>, options: DocumentOptions): WordDiff {
  const keys = new Keys(options);
  const { claim } = documents.right.main.owner.file;
  const aligner = new Aligner(keys, [...documents.left.longFields, ...documents.right.longFields], claim);
  const ledger = new Ledger(keys, claim);
  const judge = new Judge(ledger);
  const body = aligner.story(mapPair(documents, (document) => document.body));
  judge.story(body);
  judge.section(mapPair(documents, ({ sections }) => sections.at(-1)!));
  const margins = marginsOf(ledger, (stories) => {
    const edit = aligner.story(stories);
    ledger.aside(() => {
      judge.story(edit);
    });
    return edit;
  });
  return { documents, options, aligner, ledger, body, margins, extras: extrasOf(documents, ledger) };
}

/** Sections share their headers, and each pair of them is compared once. */
function marginsOf(ledger: Ledger, compare: (stories: Pair<Story>) => StoryEdit): WordDiff["margins"] {
  const margins: WordDiff["margins"] = new Map();
  const known = new Map<Story | undefined, Map<Story | undefined, StoryEdit>>();
  for (const sections of ledger.sections) {
    const edits = new Map<string, StoryEdit>();
    margins.set(sections.left, edits).set(sections.right, edits);
    for (const { name } of SLOTS) {
      const stories = mapPair(sections, (section) => section.margins.get(name));
      const isBlank = (story: Story | undefined): boolean =>
        story?.blocks.every((each) => ledger.keys.isBlank(each)) ?? true;
      // Word makes empty headers unasked.
      if (isBlank(stories.left) && isBlank(stories.right)) continue;
      const withLeft = known.get(stories.left) ?? new Map<Story | undefined, StoryEdit>();
      let edit = withLeft.get(stories.right);
      if (!edit) {
        edit = compare(
          mapPair(
            stories,
            (story, side) => story ?? { ...stories[opposite(side)]!, blocks: [], markers: [] },
          ),
        );
        known.set(stories.left, withLeft.set(stories.right, edit));
      }
      edits.set(name, edit);
    }
  }
  return margins;
}

function extrasOf(documents: Pair<WordDocument>, ledger: Ledger): Step<Extra>[] {
  const rest = mapPair(documents, ({ extras }) =>
    extras.filter(({ setting }) => !setting || counts("other", ledger.keys.options)),
  );
  const pairBy = (key: (extra: Extra) => string): Pair<Extra>[] =>
    [...rest.left].flatMap((left) => {
      const index = rest.right.findIndex((right) => key(right) === key(left));
      if (index < 0) return [];
      rest.left.splice(rest.left.indexOf(left), 1);
      return { left, right: rest.right.splice(index, 1)[0]! };
    });
  pairBy(({ kind, digest }) => `${kind} ${digest}`);
  const changed = [...pairBy(({ kind, name }) => `${kind} ${name}`), ...pairBy(({ kind }) => kind)];
  const steps: Step<Extra>[] = [
    ...changed,
    ...SIDES.flatMap((side) => rest[side].map((extra) => ({ [side]: extra }))),
  ];
  for (const step of steps) {
    const subject = step[sideOf(step)]!.setting ? "setting" : "part";
    const [left, right] = SIDES.map((side) => step[side] && { path: `${subject} ${step[side].name}` });
    step.finding = ledger.add({
      type: isPaired(step) ? "changed" : `${sideOf(step)}-only`,
      subject,
      places: { left, right },
      formatting: [],
      lines: (side) => (step[side] ? [{ number: 0, text: step[side].label }] : []),
    });
  }
  return steps;
}
