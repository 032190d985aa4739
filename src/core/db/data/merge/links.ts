// Which changes must wait for which. A change gives and needs tokens, and comes after all that give what it needs.
import { foldCase } from "../../../text/normalize.ts";
import { type ForeignKey, idOf, keysOf, type Table, type UniqueKey } from "../../catalog.ts";
import { addTo } from "../../collections.ts";
import { isIdentical, textOf, type Value } from "../../values.ts";
import { truthOf, withoutPadding } from "../values/meaning.ts";
import { sortableNumber } from "../values/numbers.ts";
import { numeralOfMoment, timestampOf } from "../values/times.ts";
import type { Change, Destination, State } from "./changes.ts";

/** A unique value is free; a parent row is there; no child refers to a parent any more. */
export type Fact = "free" | "present" | "unreferenced";

export interface Link {
  fact: Fact;
  /** The fact and the constraint that it is about. */
  topic: string;
  /** The topic and the values. */
  token: string;
  /** The constraint's columns in the table of the change. */
  positions: readonly number[];
  key?: UniqueKey;
}

export interface Links {
  gives: Link[];
  needs: Link[];
}

export interface Reference {
  id: string;
  child: Table;
  key: ForeignKey;
}

/** A constraint as one table sees it. */
interface End {
  id: string;
  role: "unique" | "child" | "parent";
  positions: readonly number[];
  key?: UniqueKey;
}

export class Constraints {
  /** For a key with a condition, the ids of the updates whose rows may meet it beforehand. */
  readonly covered = new Map<UniqueKey, Set<number>>();
  private readonly outgoing = new Map<string, Reference[]>();
  private readonly incoming = new Map<string, Reference[]>();
  private readonly ends = new Map<Destination, End[]>();

  /** Without any tables, foreign keys do not count. */
  constructor(tables: readonly Table[]) {
    for (const child of tables) {
      for (const [index, key] of child.foreignKeys.entries()) {
        const reference = { id: `${idOf(child)}\0${index}`, child, key };
        addTo(this.outgoing, idOf(child), reference);
        addTo(this.incoming, idOf(key.parent), reference);
      }
    }
  }

  from(table: Table): readonly Reference[] {
    return this.outgoing.get(idOf(table)) ?? [];
  }

  to(table: Table): readonly Reference[] {
    return this.incoming.get(idOf(table)) ?? [];
  }

  linksOf(change: Change): Links {
    const links: Links = { gives: [], needs: [] };
    for (const { id, role, positions, key } of this.endsOf(change.destination)) {
      const isMoved = movesIn(change, positions);
      const add = (list: Link[], fact: Fact, state: State | undefined): void => {
        const values = state && positions.map((at) => state[at]);
        if (!values || (values.includes(null) && !key?.nullsClash)) return;
        const topic = `${fact} ${id}`;
        list.push({ fact, topic, token: `${topic}\0${values.map(looseForm).join("\0")}`, positions, key });
      };
      if (role === "unique") {
        // An update can take a row into or out of a partial index without touching the index's columns.
        if (isMoved || this.covered.get(key!)?.has(change.id)) add(links.gives, "free", change.before);
        if (isMoved || key!.condition !== undefined) add(links.needs, "free", change.after);
      } else if (isMoved) {
        add(role === "child" ? links.gives : links.needs, "unreferenced", change.before);
        add(role === "child" ? links.needs : links.gives, "present", change.after);
      }
    }
    return links;
  }

  private endsOf(destination: Destination): End[] {
    const { table } = destination;
    const known = this.ends.get(destination);
    if (known) return known;
    const ends = [
      ...keysOf(table).flatMap((key, index): End | [] => {
        const positions = destination.positionsOf(key.columns);
        return neverClashes(positions, destination)
          ? []
          : { id: `${idOf(table)}\0${index}`, role: "unique", positions, key };
      }),
      ...this.from(table).map(({ id, key }): End => ({
        id,
        role: "child",
        positions: destination.positionsOf(key.columns),
      })),
      ...this.to(table).map(({ id, key }): End => ({
        id,
        role: "parent",
        positions: destination.positionsOf(key.parentColumns),
      })),
    ];
    this.ends.set(destination, ends);
    return ends;
  }
}

/** Whether a change makes, removes or alters the values in some columns. */
export function movesIn({ before, after }: Change, positions: readonly number[]): boolean {
  return !before || !after || positions.some((at) => !isIdentical(before[at], after[at]));
}

/** Rows with the same integers in the key were paired, so no insert takes what a delete frees. */
function neverClashes(positions: readonly number[], { subject, columns }: Destination): boolean {
  return (
    subject.hasKey &&
    subject.key.positions.every((at) => positions.includes(at) && columns[at]!.type.kind === "integer")
  );
}

/** The same for all values that some collation may take as equal. Too many links only cost a detour. */
export function looseForm(value: Value | undefined): string {
  if (value === null || value === undefined) return "";
  const text = textOf(value);
  const number = sortableNumber(truthOf(text));
  if (number !== undefined) return number;
  const moment = timestampOf(text);
  return moment
    ? numeralOfMoment(moment, true)
    : foldCase(withoutPadding(text).normalize("NFKD").replace(/\p{M}/gu, ""));
}
