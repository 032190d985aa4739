// Content models as regular expressions over children. Equal expressions are one object.
import { remembered } from "../memo.ts";
import { keyOf, type Name, type Occurs, type Wildcard } from "../model.ts";

interface Base {
  id: number;
  /** How many children it needs at least; `Infinity` if nothing satisfies it. */
  least: number;
}

export interface Leaf extends Base {
  kind: "leaf";
  term: Name | Wildcard;
}

export type Expression =
  | Leaf
  | (Base & { kind: "empty" })
  | (Base & { kind: "pair"; head: Expression; tail: Expression })
  | (Base & { kind: "choice" | "all"; items: readonly Expression[] })
  | (Base & Occurs & { kind: "repeat"; item: Expression });

type Unnumbered<Each = Expression> = Each extends Expression ? Omit<Each, "id"> : never;

export const EMPTY: Expression = { kind: "empty", id: 0, least: 0 };
export const NOTHING: Expression = { kind: "choice", id: 1, least: Infinity, items: [] };

/** Groups that each use the one before twice would double in length, so a longer one is not spelled out. */
const LONGEST_FLATTENED = 200;

export function isWildcard(term: Name | Wildcard): term is Wildcard {
  return "process" in term;
}

export class Expressions {
  private readonly known = new Map<string, Expression>();

  /** `variant` tells apart declarations that have one name but allow different things. */
  element(name: Name, variant = 0): Leaf {
    return this.one(`${keyOf(name)} ${variant}`, { kind: "leaf", least: 1, term: name }) as Leaf;
  }

  wildcard(term: Wildcard): Leaf {
    const key = `* ${term.process} ${String(term.excludes)} ${term.uris.join(" ")} ${term.uris.length}`;
    return this.one(key, { kind: "leaf", least: 1, term }) as Leaf;
  }

  pair(head: Expression, tail: Expression): Expression {
    if (head === NOTHING || tail === NOTHING) return NOTHING;
    if (head === EMPTY || tail === EMPTY) return head === EMPTY ? tail : head;
    return this.one(`${head.id},${tail.id}`, { kind: "pair", head, tail, least: head.least + tail.least });
  }

  sequence(items: readonly Expression[]): Expression {
    const prepend = (tail: Expression, head: Expression): Expression => this.pair(head, tail);
    return items.reduceRight((tail, item) => {
      const parts = item.kind === "pair" ? partsOf(item) : [item];
      return parts.length > LONGEST_FLATTENED ? prepend(tail, item) : parts.reduceRight(prepend, tail);
    }, EMPTY);
  }

  choice(options: readonly Expression[]): Expression {
    if (options.length === 1) return options[0]!;
    const items = byId(new Set(options.flatMap((each) => (each.kind === "choice" ? each.items : each))));
    if (items.length < 2) return items[0] ?? NOTHING;
    const least = items.reduce((fewest, item) => Math.min(fewest, item.least), Infinity);
    return this.one(items.map(({ id }) => id).join("|"), { kind: "choice", items, least });
  }

  all(members: readonly Expression[]): Expression {
    if (members.includes(NOTHING)) return NOTHING;
    const items = byId(members.filter((each) => each !== EMPTY));
    if (items.length < 2) return items[0] ?? EMPTY;
    const least = items.reduce((sum, item) => sum + item.least, 0);
    return this.one(items.map(({ id }) => id).join("&"), { kind: "all", items, least });
  }

  repeat(item: Expression, occurs: Occurs): Expression {
    const [min, max] = [item.least === 0 ? 0 : occurs.min, occurs.max];
    if (max === 0 || item === EMPTY || (item === NOTHING && min === 0)) return EMPTY;
    if (item === NOTHING || (max === 1 && (min === 1 || item.least === 0))) return item;
    if (item.kind === "repeat" && item.min <= 1)
      return this.repeat(item.item, { min: min * item.min, max: max * item.max });
    return this.one(`${item.id}{${min},${max}}`, { kind: "repeat", item, min, max, least: min * item.least });
  }

  /** The same kind of expression, from other parts. */
  rebuilt(expression: Exclude<Expression, Leaf>, parts: readonly Expression[]): Expression {
    if (expression.kind === "repeat") return this.repeat(parts[0]!, expression);
    if (expression.kind === "choice") return this.choice(parts);
    return expression.kind === "all" ? this.all(parts) : this.sequence(parts);
  }

  replaced(expression: Expression, replace: (leaf: Leaf) => Expression): Expression {
    return folded<Expression>(expression, (each, parts) =>
      each.kind === "leaf" ? replace(each) : this.rebuilt(each, parts),
    );
  }

  private one(key: string, expression: Unnumbered): Expression {
    return remembered(this.known, key, () => Object.assign(expression, { id: this.known.size + 2 }));
  }
}

function byId(items: Iterable<Expression>): Expression[] {
  return [...items].sort((a, b) => a.id - b.id);
}

/** A chain of pairs counts as one sequence. */
export function partsOf(expression: Expression): readonly Expression[] {
  if (expression.kind === "leaf" || expression.kind === "empty") return [];
  if (expression.kind === "repeat") return [expression.item];
  if (expression.kind !== "pair") return expression.items;
  const parts: Expression[] = [];
  let rest: Expression = expression;
  for (; rest.kind === "pair"; rest = rest.tail) parts.push(rest.head);
  return [...parts, rest];
}

/** Works a value out from the leaves up, once for each shared part. */
export function folded<T>(expression: Expression, combine: (each: Expression, parts: T[]) => T): T {
  const known = new Map<Expression, T>();
  const visit = (each: Expression): T =>
    remembered(known, each, () => combine(each, partsOf(each).map(visit)));
  return visit(expression);
}

export function leavesOf(expression: Expression): Leaf[] {
  const leaves: Leaf[] = [];
  folded(expression, (each) => each.kind === "leaf" && leaves.push(each));
  return leaves;
}

/** The fewest and the most times that each leaf occurs, whatever the groups around it. */
export function occurrencesIn(expression: Expression): ReadonlyMap<Leaf, Occurs> {
  return folded<ReadonlyMap<Leaf, Occurs>>(expression, (each, parts) => {
    if (each.kind === "leaf") return new Map([[each, { min: 1, max: 1 }]]);
    const { min, max } = each.kind === "repeat" ? each : { min: 1, max: 1 };
    const found = new Map<Leaf, Occurs[]>();
    for (const part of parts)
      for (const [leaf, occurs] of part) remembered(found, leaf, (): Occurs[] => []).push(occurs);
    const total = (all: readonly Occurs[]): Occurs =>
      each.kind === "choice"
        ? {
            min: all.length < parts.length ? 0 : Math.min(...all.map((one) => one.min)),
            max: Math.max(...all.map((one) => one.max)),
          }
        : all.reduce((sum, one) => ({ min: sum.min + min * one.min, max: sum.max + max * one.max }), {
            min: 0,
            max: 0,
          });
    return new Map([...found].map(([leaf, all]) => [leaf, total(all)]));
  });
}
