// Two XML sources beside each other. The nodes say what differs; lines that hold no such node differ
// at most in layout, or in what the options leave out.
import { diff } from "../../core/sequence/diff.ts";
import { mapPair, type Pair, type Side, SIDES } from "../../core/sides.ts";
import { internLines } from "../../core/text/keys.ts";
import { Text } from "../../core/text/text.ts";
import type { PairedNodes } from "../../core/xml/comparison.ts";
import { shownEdit } from "../../core/xml/report/blocks.ts";
import { describe } from "../../core/xml/report/facts.ts";
import { type Block, blockOf, type Blocks, tidied } from "../files/blocks.ts";
import { runOf } from "../files/lines.ts";

/** For each line that has differences, their ids in ascending order. */
type Owners = Map<number, number[]>;

export function alignNodes(texts: Pair<Text>, nodes: PairedNodes): Blocks {
  const owners = ownersOf(nodes);
  const [left, right] = internLines([withOneQuote(texts.left), withOneQuote(texts.right)], {
    whitespace: "normalize",
    ignoreCase: false,
    stripTrailingCr: true,
  });
  const ids = { left: left!, right: right! };
  // A line with a difference is equal to no other.
  let unused = ids.left.length + ids.right.length;
  for (const side of SIDES) for (const line of owners[side].keys()) ids[side][line] = unused++;

  const blocks: Block[] = [];
  const done = { left: 0, right: 0 };
  const addUpTo = (type: Block["type"], ends: Pair<number>): void => {
    const block = blockOf(
      type,
      mapPair(ends, (end, side) => runOf(texts[side], done[side], end)),
    );
    blocks.push(type === "changed" ? withNodes(block, idsBetween(owners, done, ends), nodes) : block);
    Object.assign(done, ends);
  };
  for (const { leftStart, leftEnd, rightStart, rightEnd } of diff(ids.left, ids.right).changes) {
    addUpTo("equal", { left: leftStart, right: rightStart });
    while (done.left < leftEnd || done.right < rightEnd)
      addUpTo(...nextPart(owners, done, { left: leftEnd, right: rightEnd }));
  }
  addUpTo(
    "equal",
    mapPair(texts, ({ lineCount }) => lineCount),
  );
  return tidied(blocks);
}

/** Lines that differ only in their quotes belong beside each other. */
function withOneQuote(text: Text): Text {
  if (text.codec.unitSize > 1) return text;
  const bytes = Buffer.from(text.bytes);
  for (let at = bytes.indexOf("'"); at >= 0; at = bytes.indexOf("'", at)) bytes.write('"', at);
  return new Text(text.name, bytes, text.encoding, text.starts);
}

function ownersOf({ groups, operands }: PairedNodes): Pair<Owners> {
  const owners: Pair<Owners> = { left: new Map(), right: new Map() };
  for (const [index, group] of groups.entries()) {
    for (const { excerpts, shows } of group.map((edit) => shownEdit(edit, operands))) {
      for (const side of SIDES.filter((each) => shows[each])) {
        const { document, span } = excerpts[side];
        const lineAt = (offset: number): number =>
          Math.min(document.position(offset).line, document.lines.lineCount) - 1;
        const last = lineAt(Math.max(span.start, span.end - 1));
        for (let line = lineAt(span.start); line <= last; line++) {
          const ids = owners[side].get(line);
          if (!ids) owners[side].set(line, [index + 1]);
          else if (ids.at(-1) !== index + 1) ids.push(index + 1);
        }
      }
    }
  }
  return owners;
}

/** Of lines that differ from `starts` to `limits`, those of one node, or those before it that have none. */
function nextPart(
  owners: Pair<Owners>,
  starts: Pair<number>,
  limits: Pair<number>,
): [Block["type"], Pair<number>] {
  const endOf = (side: Side, belongs: (ids: number[] | undefined) => boolean): number => {
    let end = starts[side];
    while (end < limits[side] && belongs(owners[side].get(end))) end++;
    return end;
  };
  const plain = mapPair(starts, (_, side) => endOf(side, (ids) => !ids));
  if (plain.left > starts.left || plain.right > starts.right) return ["ignored", plain];

  const heads = mapPair(starts, (start, side) => (start < limits[side] ? owners[side].get(start)! : []));
  const shared = heads.left.filter((id) => heads.right.includes(id));
  const id = shared[0] ?? Math.min(heads.left[0] ?? Infinity, heads.right[0] ?? Infinity);
  // A line with several nodes takes along all lines that they have on the other side.
  const wanted = new Set(SIDES.flatMap((side) => (heads[side].includes(id) ? heads[side] : [])));
  return [
    "changed",
    mapPair(starts, (_, side) => endOf(side, (ids) => ids?.some((each) => wanted.has(each)) ?? false)),
  ];
}

function idsBetween(owners: Pair<Owners>, starts: Pair<number>, ends: Pair<number>): number[] {
  const ids = new Set<number>();
  for (const side of SIDES)
    for (let line = starts[side]; line < ends[side]; line++)
      for (const id of owners[side].get(line)!) ids.add(id);
  return [...ids].sort((a, b) => a - b);
}

function withNodes(block: Block, ids: readonly number[], { groups, operands }: PairedNodes): Block {
  const [first] = groups[ids[0]! - 1]!;
  const more = ids.length > 1 ? `${ids.length} nodes, first ` : "";
  return {
    ...block,
    ids,
    describe: () => `${more}${first.type === "moved" ? "moved " : ""}${describe(first, operands)}`,
  };
}
