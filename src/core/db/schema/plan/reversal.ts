import { BY_NAME, compareSchemas, type SchemaOptions } from "../compare/compare.ts";
import { SchemaGraph } from "../graph.ts";
import { keyOf, pathOf } from "../model.ts";
import { type Migration, planMigration } from "./plan.ts";

/** The way back from where `migration` leads. It restores the structure; rows that were lost stay lost. */
export function planReversal(
  migration: Migration,
  { columnOrder }: Pick<SchemaOptions, "columnOrder">,
): Migration {
  const { ddl } = migration;
  const outcome = migration.outcome();
  const objects = outcome.map(({ object, needs }) => ({
    ...object,
    needs: needs.map((place) => keyOf(outcome[place]!.object)),
  }));
  const renamed = outcome.flatMap(({ object, before }) =>
    before && pathOf(before) !== pathOf(object) ? [{ object, before }] : [],
  );
  const tables = renamed
    .filter(({ object }) => object.kind === "table")
    .map(({ object, before }) => `${pathOf(before)}=${pathOf(object)}`);
  const columns = renamed.filter(
    ({ object, before }) => object.kind === "column" && object.name !== before.name,
  );

  const compared = compareSchemas(
    { left: ddl, right: ddl.over(new SchemaGraph({ ...ddl.graph.schema, objects })) },
    {
      ...BY_NAME,
      columnOrder,
      exactNames: true,
      fuzzyNames: false,
      table: tables,
      dbMap: columns.map(({ object, before }) => `${pathOf(before)}=${object.name}`),
    },
    { isWhole: true },
  );
  return planMigration(compared, "right", compared.differences);
}
