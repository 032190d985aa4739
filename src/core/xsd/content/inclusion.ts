// Whether one content model allows every list of children that another does. Both are stepped through
// together, a child at a time, by what remains of each (Antimirov's partial derivatives).
import { groupedBy, remembered } from "../memo.ts";
import type { Name } from "../model.ts";
import { admits } from "../wildcards.ts";
import {
  EMPTY,
  type Expression,
  type Expressions,
  isWildcard,
  type Leaf,
  leavesOf,
  NOTHING,
  partsOf,
} from "./expression.ts";
import { Coverage, includesByCount } from "./shortcuts.ts";

export interface Inclusion {
  /** Nothing if the search was given up. */
  holds: boolean | undefined;
  /** The first children of a list that only the inner model allows. */
  example?: Leaf[];
  /** Where the two models take one child by different leaves, of which one is a wildcard. */
  crossings: (readonly [inner: Leaf, outer: Leaf])[];
}

interface Step {
  leaf: Leaf;
  rest: Expression;
}

interface State {
  inner: Expression;
  outer: readonly Expression[];
  from?: { state: State; leaf: Leaf };
}

/** Inclusion can take exponential time. This many steps take a fraction of a second. */
const MOST_STEPS = 300_000;
export const LONGEST_EXAMPLE = 12;
/** It cannot be written in a schema, so it stands for all the namespaces that are not. */
const UNNAMED_NAMESPACE = "\0";

export function inclusionOf(expressions: Expressions, outer: Expression, inner: Expression): Inclusion {
  const counted = outer === inner || includesByCount(expressions, outer, inner);
  return counted === undefined
    ? new Search(expressions, outer, inner).run()
    : { holds: counted, crossings: [] };
}

class Search {
  private readonly coverage = new Coverage();
  private readonly steps = new Map<Expression, readonly Step[]>();
  private readonly stepsByLeaf = new Map<Expression, Map<Leaf, Step[]>>();
  private readonly crossings = new Map<string, readonly [Leaf, Leaf]>();
  private readonly states = new Map<string, State>();
  private readonly outerLeaves: readonly Leaf[];
  private readonly wildcards: readonly Leaf[];
  private readonly mayCross: boolean;
  private example: Leaf[] | undefined;
  private work = 0;

  constructor(
    private readonly expressions: Expressions,
    outer: Expression,
    inner: Expression,
  ) {
    this.outerLeaves = leavesOf(outer);
    this.wildcards = this.outerLeaves.filter(({ term }) => isWildcard(term));
    this.mayCross = this.wildcards.length > 0 || leavesOf(inner).some(({ term }) => isWildcard(term));
    this.states.set("", { inner, outer: [outer] });
  }

  run(): Inclusion {
    for (const state of this.states.values()) {
      if (this.work > MOST_STEPS || (this.example && !this.mayCross)) break;
      this.visit(state);
    }
    const holds = this.example ? false : this.work > MOST_STEPS ? undefined : true;
    return { holds, example: this.example, crossings: [...this.crossings.values()] };
  }

  private visit(state: State): void {
    const { inner, outer } = state;
    if (outer.some((each) => this.coverage.covers(each, inner))) return;
    if (outer.every(({ least }) => least > inner.least)) this.example ??= exampleAt(state);
    if (outer.length === 0) return;
    for (const { leaf, rest } of this.stepsOf(inner)) {
      for (const takers of this.takersOf(leaf)) {
        const taken = outer.flatMap((each) => takers.flatMap((taker) => this.stepsBy(each).get(taker) ?? []));
        for (const step of taken)
          if (step.leaf !== leaf) this.crossings.set(`${leaf.id} ${step.leaf.id}`, [leaf, step.leaf]);
        const next = [...new Set(taken.map((step) => step.rest))].sort((a, b) => a.id - b.id);
        const key = [rest, ...next].map(({ id }) => id).join();
        if (!this.states.has(key)) this.states.set(key, { inner: rest, outer: next, from: { state, leaf } });
        this.work += outer.length;
      }
    }
  }

  /** For each kind of child that `leaf` stands for, the outer leaves that take it. */
  private takersOf(leaf: Leaf): Leaf[][] {
    const open = (uri: string): Leaf[] =>
      this.wildcards.filter(({ term }) => isWildcard(term) && admits(term, uri));
    const { term } = leaf;
    if (!isWildcard(term)) return [[leaf, ...open(term.uri)]];
    const named = this.outerLeaves.filter((each) => !isWildcard(each.term) && admits(term, each.term.uri));
    const uris = [leaf, ...this.wildcards].flatMap((each) => (isWildcard(each.term) ? each.term.uris : []));
    return [
      ...[...new Set([UNNAMED_NAMESPACE, ...uris])].filter((uri) => admits(term, uri)).map(open),
      ...named.map((each) => [each, ...open((each.term as Name).uri)]),
    ];
  }

  private stepsBy(expression: Expression): Map<Leaf, Step[]> {
    return remembered(this.stepsByLeaf, expression, () =>
      groupedBy(this.stepsOf(expression), ({ leaf }) => leaf),
    );
  }

  private stepsOf(expression: Expression): readonly Step[] {
    return remembered(this.steps, expression, () => {
      const steps = this.work > MOST_STEPS ? [] : this.firstSteps(expression);
      this.work += steps.length * (expression.kind === "all" ? expression.items.length : 1);
      return steps;
    });
  }

  private firstSteps(expression: Expression): Step[] {
    const { expressions } = this;
    const then = (first: Expression, after: Expression): Step[] =>
      this.stepsOf(first).map(({ leaf, rest }) => ({ leaf, rest: expressions.pair(rest, after) }));
    switch (expression.kind) {
      case "empty":
        return [];
      case "leaf":
        return [{ leaf: expression, rest: EMPTY }];
      case "choice":
        return expression.items.flatMap((item) => this.stepsOf(item));
      case "all":
        return expression.items.flatMap((item, index) =>
          then(item, expressions.all(expression.items.toSpliced(index, 1))),
        );
      case "repeat": {
        const { item, min, max } = expression;
        return then(item, expressions.repeat(item, { min: Math.max(0, min - 1), max: max - 1 }));
      }
      case "pair": {
        const steps: Step[][] = [];
        let rest: Expression = expression;
        for (; rest.kind === "pair"; rest = rest.head.least === 0 ? rest.tail : NOTHING)
          steps.push(then(rest.head, rest.tail));
        return [...steps.flat(), ...this.stepsOf(rest)];
      }
    }
  }
}

function exampleAt(state: State): Leaf[] {
  const leaves: Leaf[] = [];
  for (let each = state; each.from; each = each.from.state) leaves.push(each.from.leaf);
  addShortest(state.inner, leaves.reverse());
  return leaves;
}

function addShortest(expression: Expression, leaves: Leaf[]): void {
  if (expression.least === 0 || leaves.length > LONGEST_EXAMPLE) return;
  if (expression.kind === "leaf") leaves.push(expression);
  else if (expression.kind === "choice")
    addShortest(
      expression.items.find(({ least }) => least === expression.least)!,
      leaves,
    );
  else if (expression.kind !== "repeat") for (const part of partsOf(expression)) addShortest(part, leaves);
  else
    for (let count = 0; count < Math.min(expression.min, LONGEST_EXAMPLE + 1); count++)
      addShortest(expression.item, leaves);
}
