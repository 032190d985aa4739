// Eugene Myers, "An O(ND) Difference Algorithm and Its Variations" (1986), in linear space.
// A point is (x, y), positions in the left and right sequence; it lies on diagonal x - y.
import { type Pair, SIDES } from "../sides.ts";
import { cutAtAnchors } from "./anchors.ts";
import { addMarks, type Change, type Marks, type Sequence, trimmed, whole, within } from "./change.ts";

/**
 * One search gives up after a number of edits, the cap, which bounds all the work by about
 * length × cap. Short sequences get the highest cap, and with it the shortest script.
 */
const WORK_BUDGET = 2 ** 26;
const LOWEST_CAP = 256;
const HIGHEST_CAP = 4096;

/** A search that passed this many items per edit was on the right track when it gave up. */
const GOOD_PROGRESS = 8;

interface Split {
  x: number;
  y: number;
  /** For a search that gave up: the items that it passed per edit. */
  progress?: number;
}

interface Task {
  region: Change;
  /** Looking for anchors reads the whole region, so the parts of one that was read do not ask again. */
  mayAnchor: boolean;
}

interface Unmatched extends Pair<Marks> {
  approximate: boolean;
}

/** Marks the items that are outside a longest common subsequence, or outside a long one if that is costly. */
export function markUnmatched(sides: Pair<Sequence>, { minimal }: { minimal: boolean }): Unmatched {
  const length = sides.left.length + sides.right.length;
  const affordable = Math.max(LOWEST_CAP, Math.min(HIGHEST_CAP, Math.floor(WORK_BUDGET / length)));
  const cap = minimal ? length : Math.min(affordable, length);
  return workOff([{ region: whole(sides.left, sides.right), mayAnchor: true }], sides, cap);
}

function workOff(tasks: Task[], sides: Pair<Sequence>, cap: number): Unmatched {
  const { left, right } = sides;
  const result = {
    left: new Uint8Array(left.length),
    right: new Uint8Array(right.length),
    approximate: false,
  };
  const search = new Search(left, right, cap);
  for (let task = tasks.pop(); task; task = tasks.pop()) {
    const region = trimmed(left, right, task.region);
    const { leftStart, leftEnd, rightStart, rightEnd } = region;
    if (leftStart === leftEnd || rightStart === rightEnd) {
      result.left.fill(1, leftStart, leftEnd);
      result.right.fill(1, rightStart, rightEnd);
      continue;
    }

    const { x, y, progress } = search.split(region);
    result.approximate ||= progress !== undefined;
    const lost = progress !== undefined && progress < GOOD_PROGRESS;
    const anchored = lost && task.mayAnchor && markByAnchors(within(sides, region), cap);
    if (anchored) {
      result.left.set(anchored.left, leftStart);
      result.right.set(anchored.right, rightStart);
    } else {
      const mayAnchor = task.mayAnchor && !lost;
      tasks.push({ region: { leftStart, leftEnd: x, rightStart, rightEnd: y }, mayAnchor });
      tasks.push({ region: { leftStart: x, leftEnd, rightStart: y, rightEnd }, mayAnchor });
    }
  }
  return result;
}

function markByAnchors(sides: Pair<Sequence>, cap: number): Pair<Marks> | undefined {
  const anchoring = cutAtAnchors(sides);
  if (!anchoring) return undefined;
  const { strays, rest, gaps } = anchoring;
  const tasks = gaps.map((region) => ({ region, mayAnchor: false }));
  const found = workOff(tasks, rest, cap);
  for (const side of SIDES) addMarks(strays[side], found[side]);
  return strays;
}

const UNREACHED_FORWARD = -1;
const UNREACHED_BACKWARD = 0x7fffffff;

/** How far a search has come on the diagonals `low`, `low + 2`, ... `high`. */
class Frontier {
  /** The x reached on diagonal k is at `reach[k + shift]`. */
  readonly reach: Int32Array;
  shift = 0;
  low = 0;
  high = 0;

  constructor(
    private readonly cap: number,
    private readonly unreached: number,
  ) {
    this.reach = new Int32Array(2 * cap + 5);
  }

  startAt(x: number, y: number): void {
    this.low = this.high = x - y;
    this.shift = this.cap + 2 - this.low;
    this.reach[this.low + this.shift] = x;
  }

  /** One more edit reaches one more diagonal each way, as far as the region has them. */
  widen(lowest: number, highest: number): void {
    if (this.low > lowest) this.reach[--this.low - 1 + this.shift] = this.unreached;
    else this.low++;
    if (this.high < highest) this.reach[++this.high + 1 + this.shift] = this.unreached;
    else this.high--;
  }
}

class Search {
  private readonly forward: Frontier;
  private readonly backward: Frontier;

  constructor(
    private readonly left: Sequence,
    private readonly right: Sequence,
    private readonly cap: number,
  ) {
    this.forward = new Frontier(cap, UNREACHED_FORWARD);
    this.backward = new Frontier(cap, UNREACHED_BACKWARD);
  }

  /** Searches from both corners of `region` until the paths meet: a point on a shortest path. */
  split(region: Change): Split {
    const { leftStart, leftEnd, rightStart, rightEnd } = region;
    this.forward.startAt(leftStart, rightStart);
    this.backward.startAt(leftEnd, rightEnd);
    const meetGoingForward = ((this.forward.low - this.backward.low) & 1) === 1;
    for (let edits = 0; edits < this.cap; edits++) {
      const meeting =
        this.stepForward(region, meetGoingForward) ?? this.stepBackward(region, !meetGoingForward);
      if (meeting) return meeting;
    }
    return this.furthestPoint(region);
  }

  private stepForward(region: Change, mayMeet: boolean): Split | undefined {
    const { left, right, forward, backward } = this;
    const { leftEnd, rightEnd } = region;
    forward.widen(region.leftStart - rightEnd, leftEnd - region.rightStart);
    const { reach, shift, low, high } = forward;
    for (let k = high; k >= low; k -= 2) {
      let x = Math.max(reach[k + shift - 1]! + 1, reach[k + shift + 1]!);
      while (x < leftEnd && x - k < rightEnd && left[x] === right[x - k]) x++;
      reach[k + shift] = x;
      if (mayMeet && k >= backward.low && k <= backward.high && backward.reach[k + backward.shift]! <= x) {
        return { x, y: x - k };
      }
    }
    return undefined;
  }

  private stepBackward(region: Change, mayMeet: boolean): Split | undefined {
    const { left, right, forward, backward } = this;
    const { leftStart, rightStart } = region;
    backward.widen(leftStart - region.rightEnd, region.leftEnd - rightStart);
    const { reach, shift, low, high } = backward;
    for (let k = high; k >= low; k -= 2) {
      let x = Math.min(reach[k + shift - 1]!, reach[k + shift + 1]! - 1);
      while (x > leftStart && x - k > rightStart && left[x - 1] === right[x - k - 1]) x--;
      reach[k + shift] = x;
      if (mayMeet && k >= forward.low && k <= forward.high && x <= forward.reach[k + forward.shift]!) {
        return { x, y: x - k };
      }
    }
    return undefined;
  }

  /** The point of either frontier that is furthest from the corner where it began. */
  private furthestPoint({ leftStart, leftEnd, rightStart, rightEnd }: Change): Split {
    let best = { x: leftStart, y: rightStart, progress: 0 };
    const consider = ({ reach, shift, low, high }: Frontier, corner: number): void => {
      for (let k = high; k >= low; k -= 2) {
        const x = Math.max(leftStart, rightStart + k, Math.min(reach[k + shift]!, leftEnd, rightEnd + k));
        const progress = Math.abs(2 * x - k - corner) / this.cap;
        if (progress > best.progress) best = { x, y: x - k, progress };
      }
    };
    consider(this.forward, leftStart + rightStart);
    consider(this.backward, leftEnd + rightEnd);
    return best;
  }
}
