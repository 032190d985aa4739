// The SQL for changing rows, and for finding them.
import type { Column } from "../../catalog.ts";
import { allOf, type Bind, type Dialect, type Statement } from "../../dialect.ts";
import type { Value } from "../../values.ts";
import { type Change, type Destination, type State, writtenBy } from "./changes.ts";

/** A condition: the row has these of the state's values, as far as they are known. */
export function holding(destination: Destination, state: State, positions: readonly number[]): Statement {
  const { dialect, columns, subject, side, hasUniqueKey } = destination;
  const test = (at: number, bind: Bind): string => {
    const [column, value] = [columns[at]!, state[at] as Value];
    return value === null ? `${dialect.name(column.name)} IS NULL` : dialect.holds(column, value, bind);
  };
  // A key that the engine does not enforce is only known to be unique among the rows that were compared.
  const filters = hasUniqueKey ? [] : subject.filters[side];
  return (bind) =>
    allOf([...positions.filter((at) => state[at] !== undefined).map((at) => test(at, bind)), ...filters]);
}

/** The columns by which a row can be recognised: a computed one changes by itself. */
export function telling({ subject, columns }: Destination): number[] {
  const positions = [...subject.meanings.keys()];
  const stored = positions.filter((at) => !columns[at]!.computed || subject.key.positions.includes(at));
  return stored.length > 0 ? stored : positions;
}

export function finding(destination: Destination, state: State): Statement {
  const { subject } = destination;
  return holding(destination, state, subject.hasKey ? subject.key.positions : telling(destination));
}

/** The changes all set the same columns of one table. */
export function inserting(changes: readonly Change[]): Statement {
  const { dialect, table, columns } = changes[0]!.destination;
  const positions = writtenBy(changes[0]!);
  const values = ({ after }: Change, bind: Bind): string =>
    `(${positions.map((at) => bind(after![at] as Value, columns[at]!)).join(", ")})`;
  return (bind) =>
    dialect.insert(
      table,
      positions.map((at) => columns[at]!),
      changes.map((change) => values(change, bind)),
    );
}

export function statementFor(change: Change): Statement {
  const { destination, before, after } = change;
  if (!before) return inserting([change]);
  const { dialect, table, columns, subject } = destination;
  const where = (bind: Bind): string => {
    const condition = finding(destination, before)(bind);
    return subject.hasKey ? condition : dialect.oneRow(table, condition)!;
  };
  if (!after) return (bind) => `DELETE FROM ${dialect.rowsOf(table)} WHERE ${where(bind)}`;
  return (bind) => {
    const settings = writtenBy(change).map(
      (at) => `${dialect.name(columns[at]!.name)} = ${bind(after[at] as Value, columns[at]!)}`,
    );
    return `${dialect.update(table)} SET ${settings.join(", ")} WHERE ${where(bind)}`;
  };
}

/** A condition as a foreign key sees it: by the engine's own equality. */
export function matching(
  dialect: Dialect,
  names: readonly string[],
  values: readonly [Value, Column][],
): Statement {
  return (bind) => allOf(names.map((name, index) => `${dialect.name(name)} = ${bind(...values[index]!)}`));
}
