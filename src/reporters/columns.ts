import type { GridColumn } from "../core/result.ts";

const ROLES: readonly GridColumn["role"][] = ["key", "shown", "equal"];

/** The columns with their positions. What differs comes right after the key, so that a wide table shows it. */
export function changedFirst(columns: readonly GridColumn[]): [position: number, column: GridColumn][] {
  return ROLES.flatMap((wanted) => [...columns.entries()].filter(([, { role }]) => role === wanted));
}
