// The files as the user has made them so far. Every change gives a new draft, which is what undo goes back to.
import type { Pair, Side } from "../../core/sides.ts";
import { type Pack, packList } from "../parts/history.ts";
import { type Blocks, type Choice, indexOf, type LineEdit, linesIn, type Pane, type Spot } from "./blocks.ts";
import { withEdits } from "./edits.ts";
import { bytesOf, type Form } from "./lines.ts";
import { resultBytes } from "./markers.ts";
import type { Alignment, Content, FileName } from "./subject.ts";
import { taken } from "./three-way.ts";
import { copied, recompared } from "./two-way.ts";

/** One state of one file. It is the same object for as long as the file is not changed. */
export interface Version {
  /** Nothing after an edit of lines: the blocks have them. */
  bytes?: Buffer;
}

export interface Draft {
  versions: Partial<Record<FileName, Version>>;
  alignment: Alignment;
  /** Under which options the blocks were made; nothing if the files have yet to be compared. */
  epoch: number | undefined;
  /** Where the change was made that led to this draft. */
  spot?: Spot | undefined;
}

export function contentOf({ versions, alignment }: Draft, name: FileName): Content {
  const { blocks, forms, markers } = alignment;
  const form = name === "base" ? undefined : forms[name];
  const bytes = versions[name]!.bytes;
  if (bytes || name === "base") return { bytes: bytes!, encoding: form?.encoding };
  const written = markers ? resultBytes(blocks, form!, markers) : bytesOf(linesIn(blocks, name), form!);
  return { bytes: written, encoding: form!.encoding };
}

function withBlocks(draft: Draft, pane: Pane, blocks: Blocks): Draft {
  return { ...draft, versions: { ...draft.versions, [pane]: {} }, alignment: { ...draft.alignment, blocks } };
}

export function withBytes(draft: Draft, name: FileName, bytes: Buffer): Draft {
  return { ...draft, versions: { ...draft.versions, [name]: { bytes } }, epoch: undefined };
}

/** One edit of lines is compared where it is. Anything else needs the whole files. */
export function afterEdits(draft: Draft, pane: Pane, edits: readonly LineEdit[]): Draft {
  const { lineRules, forms, markers, isProvisional } = draft.alignment;
  const { blocks, edited } = withEdits(draft.alignment.blocks, pane, edits);
  if (markers) return withBlocks(draft, pane, blocks);
  if (!lineRules || isProvisional || edits.length > 1)
    return { ...withBlocks(draft, pane, blocks), epoch: undefined };
  const [block] = edited;
  return withBlocks(draft, pane, recompared(blocks, blocks.indexOf(block!), forms as Pair<Form>, lineRules));
}

/** For files that are compared by line. */
export function afterCopying(draft: Draft, at: number, target: Side): Draft {
  const { blocks, forms, lineRules, isProvisional } = draft.alignment;
  const next = withBlocks(
    draft,
    target,
    blocks.with(at, copied(blocks[at]!, target, forms[target]!, lineRules!)),
  );
  return isProvisional ? { ...next, epoch: undefined } : next;
}

/** Nothing if one of the blocks has no such version. */
export function afterTaking(draft: Draft, indexes: readonly number[], choice: Choice): Draft | undefined {
  const blocks = [...draft.alignment.blocks];
  for (const at of indexes) {
    const block = taken(blocks[at]!, choice, draft.alignment.forms.result!);
    if (!block) return undefined;
    blocks[at] = block;
  }
  return withBlocks(draft, "result", blocks);
}

/** Whether work is left: a difference between two files, or a conflict among three. */
export function isUnfinished({ alignment: { blocks, markers, unseen } }: Draft): boolean {
  const { differences, openConflicts } = indexOf(blocks);
  return markers ? openConflicts.length > 0 : differences.length > 0 || unseen !== undefined;
}

/** The history keeps the blocks that a step changed. Of files that are compared as a whole, it keeps the bytes. */
export const packDraft: Pack<Draft> = (draft, neighbour) => {
  const { lineRules, markers, forms, words, blocks } = draft.alignment;
  return (lineRules ?? markers)
    ? restoring(
        { ...draft, alignment: { ...draft.alignment, blocks: [] } },
        packList(blocks, neighbour.alignment.blocks),
      )
    : restoring(
        { ...draft, alignment: { blocks: [], forms, words, warnings: [] }, epoch: undefined },
        noBlocks,
      );
};

const noBlocks = (): Blocks => [];

function restoring(rest: Draft, blocksFrom: (blocks: Blocks) => Blocks): (neighbour: Draft) => Draft {
  return (neighbour) => ({
    ...rest,
    alignment: { ...rest.alignment, blocks: blocksFrom(neighbour.alignment.blocks) },
  });
}
