// What there is to compare about an object.
import { labelOf } from "../../catalog.ts";
import { type Column, type Index, isDefined, isIndex, isUnique, type SchemaObject } from "../model.ts";

export type Aspects = Record<string, string | undefined>;

type Spelling = (sql: string) => string;

const yesOrNo = (truth: boolean): string => (truth ? "yes" : "no");

/** All but its name. Each piece of SQL goes through `spell`. */
export function aspectsOf(object: SchemaObject, spell: Spelling = (sql) => sql): Aspects {
  return { ...ownAspects(object, spell), ...object.properties, comment: object.comment };
}

function ownAspects(object: SchemaObject, spell: Spelling): Aspects {
  if (isIndex(object)) return indexAspects(object, spell);
  if (isDefined(object)) {
    const { definition, extras = [], ownedBy } = object;
    return {
      definition: [definition, ...extras].map(spell).join("\n"),
      "owned by": ownedBy && `${ownedBy.table}.${ownedBy.column}`,
    };
  }
  switch (object.kind) {
    case "table":
      return {
        parents: object.parents?.map((parent) => labelOf(parent, { home: "" })).join(", "),
        bound: object.bound,
      };
    case "column":
      return columnAspects(object, spell);
    case "check":
      return { expression: spell(object.expression) };
    case "foreign-key":
      return {
        columns: listOf(object.columns),
        references: `${labelOf(object.parent, { home: "" })} (${listOf(object.parentColumns)})`,
        "on delete": object.onDelete,
        "on update": object.onUpdate,
      };
  }
}

function columnAspects(column: Column, spell: Spelling): Aspects {
  return {
    type: spell(column.type),
    null: yesOrNo(column.nullable),
    default: column.default && spell(column.default),
    identity: column.identity,
    computed: column.computed && `${spell(column.computed)}${column.stored ? ", stored" : ""}`,
    collation: column.collation && spell(column.collation),
  };
}

function indexAspects(index: Index, spell: Spelling): Aspects {
  const terms = index.terms.map(({ column, expression = "", options, descending, nulls }) =>
    [
      column === undefined ? `(${spell(expression)})` : listOf([column]),
      options && spell(options),
      descending && "DESC",
      nulls && `NULLS ${nulls.toUpperCase()}`,
    ]
      .filter(Boolean)
      .join(" "),
  );
  return {
    columns: terms.join(", "),
    unique: yesOrNo(isUnique(index)),
    method: index.method,
    where: index.where && spell(index.where),
    include: index.include && listOf(index.include),
  };
}

function listOf(names: readonly string[]): string {
  return names.map((name) => (/^\w+$/.test(name) ? name : JSON.stringify(name))).join(", ");
}

export function differingIn(left: Aspects, right: Aspects): string[] {
  return Object.keys({ ...left, ...right }).filter((aspect) => left[aspect] !== right[aspect]);
}

/** For plain data. It may take a missing field and an undefined one for different. */
export function areIdentical(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (typeof left !== "object" || typeof right !== "object" || !left || !right) return false;
  const [a, b] = [left, right] as [Record<string, unknown>, Record<string, unknown>];
  for (const field in a) if (!areIdentical(a[field], b[field])) return false;
  for (const field in b) if (!(field in a)) return false;
  return true;
}
