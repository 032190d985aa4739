// Undo and redo, without a limit.
import { Trouble } from "../../core/trouble.ts";

/** Makes a state again from its neighbour in the history. */
type Step<T> = (neighbour: T) => T;

/** Says how to get `state` back from `neighbour`, keeping no more of it than that takes. */
export type Pack<T> = (state: T, neighbour: T) => Step<T>;

interface Stack<T> {
  step: Step<T>;
  below: Stack<T> | undefined;
}

export interface History<T> {
  present: T;
  past: Stack<T> | undefined;
  future: Stack<T> | undefined;
  pack: Pack<T>;
}

export function historyOf<T>(present: T, pack: Pack<T> = (state) => () => state): History<T> {
  return { present, past: undefined, future: undefined, pack };
}

export function recorded<T>({ present, past, pack }: History<T>, next: T): History<T> {
  return { present: next, past: { step: pack(present, next), below: past }, future: undefined, pack };
}

export type Direction = "undo" | "redo";

export function travelled<T>(history: History<T>, direction: Direction): History<T> {
  const [from, to] = direction === "undo" ? (["past", "future"] as const) : (["future", "past"] as const);
  const stack = history[from];
  if (!stack) throw new Trouble(`There is nothing to ${direction}`);
  const present = stack.step(history.present);
  const back = { step: history.pack(history.present, present), below: history[to] };
  return { ...history, present, [from]: stack.below, [to]: back };
}

/** Keeps only the items of a list that its neighbour lacks. */
export function packList<T>(items: readonly T[], neighbour: readonly T[]): Step<readonly T[]> {
  const shorter = Math.min(items.length, neighbour.length);
  let head = 0;
  while (head < shorter && items[head] === neighbour[head]) head++;
  let tail = 0;
  while (tail < shorter - head && items[items.length - 1 - tail] === neighbour[neighbour.length - 1 - tail])
    tail++;
  return splicing(head, items.slice(head, items.length - tail), tail);
}

/** A function of its own, so that the step holds on to neither list. */
function splicing<T>(head: number, middle: readonly T[], tail: number): Step<readonly T[]> {
  return (list) => list.slice(0, head).concat(middle, list.slice(list.length - tail));
}
