// The result of a merge between its two sides. The merge is the one that `diffdog merge` makes, by
// line or by node; here its lines are only laid beside those of the files.
import { diff } from "../../core/sequence/diff.ts";
import { mapPair, type Pair, type Side, SIDES, type Triple } from "../../core/sides.ts";
import { internLines } from "../../core/text/keys.ts";
import type { Text } from "../../core/text/text.ts";
import { type Block, blockOf, type Blocks, type Choice, tidied } from "./blocks.ts";
import {
  allOf,
  asText,
  countOf,
  type Form,
  inForm,
  joined,
  type Lines,
  runOf,
  sliceOf,
  textAt,
  typedLines,
} from "./lines.ts";
import type { Passage } from "./markers.ts";

const NO_PARTNER = -1;

export function alignResult(sides: Triple<Text>, passages: readonly Passage[], form: Form): Blocks {
  const tracks = mapPair<Text, Track>(sides, (text, side) => new Track(text, passages, side, form));
  const last = passages.findLast((passage) => !("merged" in passage) || passage.merged.length > 0);
  const blocks = passages.flatMap((passage) =>
    "merged" in passage
      ? mergedBlocks(passage.merged, tracks)
      : conflictBlock(passage, passage === last ? sides : undefined, tracks, form),
  );
  const rest = mapPair(tracks, (track) => track.takeRest());
  return tidied(
    rest.left.length + rest.right.length > 0 ? [...blocks, changeBlock(rest, [], tracks)] : blocks,
  );
}

/** Goes down one side, beside the result as it would be if that side won every conflict. */
class Track {
  /** For each line of that result, the same line in the side. */
  private readonly partners: Int32Array;
  /** How far it has come in each of the two. */
  private inResult = 0;
  private inSide = 0;
  /** The lines taken last were those of the result. */
  followedResult = true;

  constructor(
    private readonly text: Text,
    passages: readonly Passage[],
    side: Side,
    form: Form,
  ) {
    const result = asText(
      joined(passages.map((each) => ("merged" in each ? each.merged : each[side]))),
      form,
    );
    // A merge takes over the line ends that one side changed. That must not set every line apart.
    const [ours, theirs] = internLines([result, text], {
      whitespace: "exact",
      ignoreCase: false,
      stripTrailingCr: text.usualEnding() !== form.ending,
    });
    this.partners = new Int32Array(result.lineCount).fill(NO_PARTNER);
    let line = 0;
    let shift = 0;
    for (const { leftStart, leftEnd, rightEnd } of diff(ours!, theirs!).changes) {
      for (; line < leftStart; line++) this.partners[line] = line + shift;
      [line, shift] = [leftEnd, rightEnd - leftEnd];
    }
    for (; line < result.lineCount; line++) this.partners[line] = line + shift;
  }

  has(ahead: number): boolean {
    return this.partnerOf(ahead) !== NO_PARTNER;
  }

  keepsStep(ahead: number): boolean {
    return this.partnerOf(ahead) === this.inSide + ahead;
  }

  /** The side's lines that go with the next `count` of the result, up to the line that the next one goes with. */
  takeBefore(count: number): Lines {
    return this.has(count) ? this.take(count, this.partnerOf(count)) : this.takeThrough(count);
  }

  /** The same, but nothing after the last line that the two share. */
  takeThrough(count: number): Lines {
    let ahead = count - 1;
    while (ahead >= 0 && !this.has(ahead)) ahead--;
    const end = ahead < 0 ? this.inSide : this.partnerOf(ahead) + 1;
    // Lines that neither shares are versions of each other.
    const next = this.has(count)
      ? this.partnerOf(count)
      : this.inResult + count === this.partners.length
        ? this.text.lineCount
        : end;
    return this.take(count, ahead < count - 1 ? next : end);
  }

  takeRest(): Lines {
    return this.take(0, this.text.lineCount);
  }

  private take(count: number, end: number): Lines {
    this.followedResult = end - this.inSide === count;
    for (let ahead = 0; ahead < count && this.followedResult; ahead++)
      this.followedResult = this.keepsStep(ahead);
    const lines = runOf(this.text, this.inSide, end);
    this.inResult += count;
    this.inSide = end;
    return lines;
  }

  private partnerOf(ahead: number): number {
    return this.partners[this.inResult + ahead] ?? NO_PARTNER;
  }
}

function mergedBlocks(merged: Lines, tracks: Pair<Track>): Block[] {
  const { left, right } = tracks;
  const total = countOf(merged);
  const blocks: Block[] = [];
  for (let done = 0; done < total;) {
    let count = 0;
    while (done + count < total && left.keepsStep(count) && right.keepsStep(count)) count++;
    const isEqual = count > 0;
    while (!isEqual && done + count < total && !(left.has(count) && right.has(count))) count++;
    const sides = mapPair(tracks, (track) => (isEqual ? track.takeThrough(count) : track.takeBefore(count)));
    const result = sliceOf(merged, done, (done += count));
    blocks.push(isEqual ? blockOf("equal", { ...sides, result }) : changeBlock(sides, result, tracks));
  }
  return blocks;
}

function changeBlock(sides: Pair<Lines>, result: Lines, tracks: Pair<Track>): Block {
  const changedBy = SIDES.find((side) => tracks[side].followedResult) ?? "both";
  return { ...blockOf("changed", { ...sides, result }), changedBy };
}

/** `ends` are the files, if this conflict is the last thing in them. */
function conflictBlock(
  versions: Triple<Lines>,
  ends: Triple<Text> | undefined,
  tracks: Pair<Track>,
  form: Form,
): Block {
  const own = mapPair(tracks, (_, side) =>
    ends ? endedLike(ends[side], versions[side], form) : versions[side],
  );
  const choices = {
    ...own,
    base: ends ? endedLike(ends.base, versions.base, form) : versions.base,
    both: [...versions.left, ...own.right],
    reversed: [...versions.right, ...own.left],
  };
  return {
    ...blockOf(
      "conflict",
      mapPair(tracks, (track, side) => track.takeThrough(countOf(versions[side]))),
    ),
    choices,
  };
}

/** A marker needs a line end before it, which the file's last line may not have had. */
function endedLike(file: Text, lines: Lines, form: Form): Lines {
  const last = countOf(lines) - 1;
  if (last < 0 || file.lineCount === 0 || file.ending(file.lineCount - 1) !== "") return lines;
  return [...sliceOf(lines, 0, last), ...typedLines(textAt(lines, last), "", form)];
}

/** All of each file as one conflict, for a merge whose markers cannot be read back. */
export function wholeConflict(texts: Triple<Text>): Passage[] {
  return [{ left: allOf(texts.left), base: allOf(texts.base), right: allOf(texts.right) }];
}

/** Nothing if the block's base is not known. */
export function taken(block: Block, choice: Choice, form: Form): Block | undefined {
  const { left, right } = block.lines;
  const lines =
    block.choices?.[choice] ??
    { left, right, both: [...left, ...right], reversed: [...right, ...left], base: baseOf(block) }[choice];
  if (!lines) return undefined;
  const type = block.choices ? "settled" : "changed";
  return { ...block, type, lines: { left, right, result: inForm(lines, form) }, taken: choice };
}

/** Where only one side changed something, the other still has the base. */
function baseOf({ changedBy, lines }: Block): Lines | undefined {
  return changedBy === "both" ? undefined : lines[changedBy === "left" ? "right" : "left"];
}
