/** How alike item `left` and item `right` are. Zero keeps them apart. */
export type Likeness = (left: number, right: number) => number;

/** The indexes of a left and a right item that belong together. */
export type Link = readonly [left: number, right: number];

/** More items than this are paired a window at a time, which keeps the work linear. */
const WINDOW = 64;

/** Pairs left with right items, keeping their order, so that the pairs are as alike as can be. */
export function pairInOrder(leftCount: number, rightCount: number, likeness: Likeness): Link[] {
  const links: Link[] = [];
  let left = 0;
  let right = 0;
  while (left < leftCount && right < rightCount) {
    // When one side is nearly used up, the other can be searched further for the same cost.
    const height = Math.min(
      leftCount - left,
      Math.max(WINDOW, Math.floor(WINDOW ** 2 / (rightCount - right))),
    );
    const width = Math.min(rightCount - right, Math.floor(WINDOW ** 2 / height));
    const found = bestLinks(height, width, (row, column) => likeness(left + row, right + column));
    for (const [row, column] of found) links.push([left + row, right + column]);

    const last = found.at(-1);
    if (left + height === leftCount && right + width === rightCount) break;
    if (last) [left, right] = [left + last[0] + 1, right + last[1] + 1];
    else if (leftCount - left > rightCount - right) left += height;
    else right += width;
  }
  return links;
}

function bestLinks(height: number, width: number, likeness: Likeness): Link[] {
  // The best total for the items from `row` and from `column` on.
  const totals = new Float64Array((height + 1) * (width + 1));
  const total = (row: number, column: number): number => totals[row * (width + 1) + column]!;
  const paired = new Uint8Array(height * width);
  for (let row = height - 1; row >= 0; row--) {
    for (let column = width - 1; column >= 0; column--) {
      const score = likeness(row, column);
      const together = score > 0 ? score + total(row + 1, column + 1) : -1;
      const apart = Math.max(total(row + 1, column), total(row, column + 1));
      totals[row * (width + 1) + column] = Math.max(together, apart);
      paired[row * width + column] = Number(together >= apart);
    }
  }

  const links: Link[] = [];
  for (let row = 0, column = 0; row < height && column < width;) {
    if (paired[row * width + column]) links.push([row++, column++]);
    else if (total(row + 1, column) >= total(row, column + 1)) row++;
    else column++;
  }
  return links;
}

/** The share of their items that two sorted lists have in common, from 0 to 1 (Dice's coefficient). */
export function overlap(left: Int32Array, right: Int32Array): number {
  let shared = 0;
  for (let a = 0, b = 0; a < left.length && b < right.length;) {
    const leftItem = left[a]!;
    const rightItem = right[b]!;
    if (leftItem === rightItem) shared++;
    if (leftItem <= rightItem) a++;
    if (leftItem >= rightItem) b++;
  }
  return left.length + right.length === 0 ? 1 : (2 * shared) / (left.length + right.length);
}
