// Orders changes row by row, depth first. Where they wait for each other in a circle, one of them takes
// a detour: a reference is null for a while, or a unique value is parked. Failing that, they run together.
import type { Value } from "../../values.ts";
import type { Change, State } from "./changes.ts";
import type { Constraints, Fact, Link, Links } from "./links.ts";
import type { Spare, Spares } from "./spares.ts";

export interface Move {
  changes: Change[];
  /** The changes satisfy the foreign keys only when all are done. Otherwise there is just one. */
  isJoint: boolean;
}

interface Node extends Links {
  change: Change;
  status: "new" | "waiting" | "done";
  /** What it is waiting for just now. */
  need?: Link;
  /** The first half of its row's change. */
  follows?: Node;
  /** The nodes that it ought to wait for, but does not. */
  overtaken: Node[];
  /** The topics that it has taken a detour for. */
  detours: Set<string>;
  spares: Spare[];
}

interface Edge {
  node: Node;
  giver: Node;
}

/** A parent that goes early may set off a cascade, and a unique value that is taken early is refused. */
const SAFEST_TO_OVERTAKE: readonly Fact[] = ["present", "unreferenced", "free"];

export async function untangle(
  changes: readonly Change[],
  constraints: Constraints,
  spares: Spares,
): Promise<Move[]> {
  const untangler = new Untangler(constraints, spares);
  for (const change of changes) untangler.add(change);
  return untangler.order();
}

class Untangler {
  private readonly nodes: Node[] = [];
  /** For each token, the nodes that give it and are not done. */
  private readonly givers = new Map<string, Set<Node>>();
  private readonly moves: Move[] = [];
  /** The nodes that something has gone ahead of. Until they are done, everything joins the last move. */
  private readonly owed = new Set<Node>();
  private isMoveOpen = false;

  constructor(
    private readonly constraints: Constraints,
    private readonly spares: Spares,
  ) {}

  add(change: Change, follows?: Node): void {
    const node: Node = {
      change,
      follows,
      status: "new",
      gives: [],
      needs: [],
      overtaken: [],
      detours: new Set(),
      spares: [],
    };
    this.nodes.push(node);
    this.replace(node, change);
  }

  async order(): Promise<Move[]> {
    // The list grows as changes are split.
    for (const node of this.nodes) {
      while (node.status !== "done" || this.owed.size > 0) {
        const [first = node] = this.owed;
        await this.walkFrom(first);
      }
    }
    return this.moves;
  }

  private async walkFrom(start: Node): Promise<void> {
    const path = [start];
    for (let node = path.at(-1); node; node = path.at(-1)) {
      node.status = "waiting";
      const next = this.blockerOf(node);
      if (!next) this.finish(path.pop()!);
      else if (next.status === "new") path.push(next);
      else
        for (const undone of path.splice(await this.breakCircle(path, path.lastIndexOf(next))))
          undone.status = "new";
    }
  }

  private blockerOf(node: Node): Node | undefined {
    node.need = undefined;
    if (node.follows && node.follows.status !== "done") return node.follows;
    for (const need of node.needs) {
      for (const giver of this.givers.get(need.token) ?? []) {
        if (giver === node || node.overtaken.includes(giver)) continue;
        node.need = need;
        return giver;
      }
    }
    return undefined;
  }

  /**
   * From `start` on, each node of `path` waits for the next, and the last for the one at `start`.
   * Tells how many nodes of the path are still worth following.
   */
  private async breakCircle(path: readonly Node[], start: number): Promise<number> {
    const edges = path
      .slice(start)
      .map((node, offset): Edge => ({ node, giver: path[start + offset + 1] ?? path[start]! }));
    for (const { node, giver } of edges.toReversed()) if (await this.takeDetour(node, giver)) return start;

    const [{ node, giver }] = SAFEST_TO_OVERTAKE.flatMap(
      (fact) => edges.findLast((edge) => edge.node.need?.fact === fact) ?? [],
    ) as [Edge];
    node.overtaken.push(giver);
    this.owed.add(giver);
    return node === path.at(-1) ? path.length : 0;
  }

  private async takeDetour(node: Node, giver: Node): Promise<boolean> {
    const { need } = node;
    if (!need) return false;
    const traveller = need.fact === "present" ? node : giver;
    if (traveller.detours.has(need.topic)) return false;
    traveller.detours.add(need.topic);
    if (need.fact === "present") return this.referLater(node, need);
    const link = giver.gives.find(({ token }) => token === need.token)!;
    return this.letGo(giver, link) || (need.fact === "free" && (await this.park(giver, link)));
  }

  /** The row is written with a null reference, which an update fills in. */
  private referLater(node: Node, { positions }: Link): boolean {
    const { change } = node;
    const interim = withValue(change.after!, nullableAmong(positions, change), null);
    if (!interim) return false;
    this.replace(node, { ...change, after: interim });
    this.add({ ...change, before: interim }, node);
    return true;
  }

  /** The row's old values are set to null ahead of its own change. */
  private letGo(node: Node, { positions, key }: Link): boolean {
    const interim = key?.nullsClash
      ? undefined
      : withValue(node.change.before!, nullableAmong(positions, node.change), null);
    if (interim) this.goAhead(node, interim);
    return interim !== undefined;
  }

  /** The row gets a spare value; or if there is none, it is deleted now and inserted later. */
  private async park(node: Node, { positions }: Link): Promise<boolean> {
    const { destination, before, after } = node.change;
    for (const position of writableAmong(positions, node.change).reverse()) {
      const spare = await this.spares.borrow(
        destination.table,
        destination.columns[position]!,
        before![position] ?? null,
      );
      if (!spare) continue;
      node.spares.push(spare);
      this.goAhead(node, withValue(before!, [position], spare.value));
      return true;
    }
    if (!after) return false;
    node.change = {
      ...node.change,
      remark: "which must be deleted and inserted again to free a unique value",
    };
    this.goAhead(node, undefined);
    return true;
  }

  /** A detour waits for nothing, so it goes before an open move: one statement cannot change a row twice. */
  private goAhead(node: Node, interim: State | undefined): void {
    const move = { changes: [{ ...node.change, after: interim }], isJoint: false };
    this.moves.splice(this.moves.length - (this.isMoveOpen ? 1 : 0), 0, move);
    this.replace(node, { ...node.change, before: interim });
  }

  private finish(node: Node): void {
    const { change, gives, needs, overtaken } = node;
    node.status = "done";
    this.owed.delete(node);
    this.withdraw(node);
    const isEarly = overtaken.some(({ status }) => status !== "done");
    // MySQL will not even delete a row that only it refers to.
    const isOwnCircle = needs.some(
      ({ fact, token }) => fact === "unreferenced" && gives.some((link) => link.token === token),
    );
    if (this.isMoveOpen) this.moves.at(-1)!.changes.push(change);
    else this.moves.push({ changes: [change], isJoint: isEarly || isOwnCircle });
    this.isMoveOpen = (this.isMoveOpen || isEarly) && this.owed.size > 0;
    if (!this.isMoveOpen) for (const spare of node.spares) spare.giveBack();
  }

  private replace(node: Node, change: Change): void {
    this.withdraw(node);
    Object.assign(node, { change }, this.constraints.linksOf(change));
    for (const { token } of node.gives)
      this.givers.set(token, (this.givers.get(token) ?? new Set()).add(node));
  }

  private withdraw(node: Node): void {
    for (const { token } of node.gives) this.givers.get(token)!.delete(node);
  }
}

/** Not the columns that find the row. */
function writableAmong(
  positions: readonly number[],
  { destination: { columns, subject } }: Change,
): number[] {
  return positions.filter((at) => !columns[at]!.computed && !subject.key.positions.includes(at));
}

function nullableAmong(positions: readonly number[], change: Change): number[] {
  return writableAmong(positions, change).filter((at) => change.destination.columns[at]!.nullable);
}

/** Nothing if there is no position to change. */
function withValue(state: State, positions: readonly number[], value: Value): State | undefined {
  return positions.length > 0 ? state.map((old, at) => (positions.includes(at) ? value : old)) : undefined;
}
