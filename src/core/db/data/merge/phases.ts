// The order of a merge by tables. Only where that does not settle it are rows ordered one by one, in memory.
import { addTo } from "../../collections.ts";
import { componentsOf } from "../../graph.ts";
import { type Change, type Destination, type Operation, operationOf } from "./changes.ts";
import type { Constraints } from "./links.ts";

/** The changes of one kind to one table. */
export interface Work {
  destination: Destination;
  operation: Operation;
  count: number;
  gives: Set<string>;
  needs: Set<string>;
}

export interface Phase {
  works: Work[];
  /** Some of its rows may have to wait for others of them. */
  isEntangled: boolean;
}

const OPERATIONS = ["delete", "update", "insert"] as const;

export function phasesOf(changes: Iterable<Change>, constraints: Constraints): Phase[] {
  const byTable = new Map<Destination, Partial<Record<Operation, Work>>>();
  for (const change of changes) {
    const { destination } = change;
    const operation = operationOf(change);
    const known = byTable.get(destination) ?? {};
    byTable.set(destination, known);
    const work = (known[operation] ??= {
      destination,
      operation,
      count: 0,
      gives: new Set(),
      needs: new Set(),
    });
    work.count++;
    const { gives, needs } = constraints.linksOf(change);
    for (const { topic } of gives) work.gives.add(topic);
    for (const { topic } of needs) work.needs.add(topic);
  }

  const works = [...byTable.values()].flatMap((known) =>
    OPERATIONS.flatMap((operation) => known[operation] ?? []),
  );
  const givers = new Map<string, Work[]>();
  for (const work of works) for (const topic of work.gives) addTo(givers, topic, work);
  const earlier = (work: Work): Work[] => [...work.needs].flatMap((topic) => givers.get(topic) ?? []);
  return componentsOf(works, earlier).map((some) => ({
    works: some,
    isEntangled: some.length > 1 || earlier(some[0]!).includes(some[0]!),
  }));
}
