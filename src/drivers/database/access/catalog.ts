import type { Catalog, Column, ForeignKey, Table } from "../../../core/db/catalog.ts";
import { groupBy } from "../../../core/db/collections.ts";
import type { Definition, Index } from "./definition.ts";
import type { AccessFile, NamedRow } from "./file.ts";
import { type Properties, propertiesOf } from "./properties.ts";
import { typeOf } from "./types.ts";

export interface AccessTable extends Table {
  definition: Definition;
  properties: ReadonlyMap<string, Properties>;
}

export interface AccessCatalog extends Catalog {
  tables: readonly AccessTable[];
  /** What the file has besides tables, in the plural. */
  otherKinds: readonly string[];
}

const LOCAL_TABLE = "1";
const OTHER_KINDS = {
  queries: [5],
  "linked tables": [4, 6],
  forms: [-32_768],
  reports: [-32_764],
  macros: [-32_766],
  modules: [-32_761],
};
const SYSTEM_FLAGS = 0x8000_0002;
const [NOT_ENFORCED, CASCADES_UPDATES, CASCADES_DELETES, SETS_NULL] = [0x2, 0x100, 0x1000, 0x2000];

/** Not one of Access's own, nor one that was deleted and waits for the file to be compacted. */
function isOwn({ Name, Flags }: NamedRow): boolean {
  return (Number(Flags) & SYSTEM_FLAGS) === 0 && !/^(~|MSys)/.test(String(Name));
}

export function readCatalog(file: AccessFile): AccessCatalog {
  const types = file.objects.filter(isOwn).map(({ Type }) => Number(Type));
  const others = Object.entries(OTHER_KINDS).filter(([, codes]) =>
    codes.some((code) => types.includes(code)),
  );
  return { home: "", schemas: [""], tables: readTables(file), otherKinds: others.map(([words]) => words) };
}

function readTables(file: AccessFile): AccessTable[] {
  const enforced = file
    .systemRows("MSysRelationships")
    .filter(({ grbit }) => !(Number(grbit) & NOT_ENFORCED));
  const relationships = [...groupBy(enforced, (row) => row.szRelationship).values()];
  return file.objects
    .filter((object) => object.Type === LOCAL_TABLE && isOwn(object))
    .map((object) => ({
      ...tableOf(object, file),
      foreignKeys: relationships.filter(([first]) => first!.szObject === object.Name).map(foreignKeyOf),
    }));
}

function tableOf({ Id, Name, LvProp }: NamedRow, file: AccessFile): Omit<AccessTable, "foreignKeys"> {
  const definition = file.definitionAt(Id);
  const properties = propertiesOf(LvProp, file.decode);
  const keyOf = ({ name, columns }: Index): { name: string; columns: string[] } => ({
    name,
    columns: columns.map((column) => column.name),
  });
  const [primaryKey] = definition.indexes.filter(({ role }) => role === "primary").map(keyOf);
  const columns = definition.fields.map((field): Column => {
    const { name, isCalculated } = field;
    const [type, own] = [typeOf(field, file.bytesPerCharacter), properties.get(name)];
    const identity = field.isNumbered && type.kind === "integer";
    const isRequired = identity || type.kind === "boolean" || own?.has("Required");
    const nullable = !isRequired && !primaryKey?.columns.includes(name);
    return {
      name,
      type,
      nullable,
      hasDefault: identity || own?.has("DefaultValue"),
      identity,
      computed: isCalculated,
    };
  });
  const uniqueKeys = definition.indexes.filter(({ role, unique }) => unique && role === "plain").map(keyOf);
  return {
    schema: "",
    name: String(Name),
    kind: "table",
    columns,
    primaryKey,
    uniqueKeys,
    definition,
    properties,
  };
}

function foreignKeyOf(rows: NamedRow[]): ForeignKey {
  rows.sort((a, b) => Number(a.icolumn) - Number(b.icolumn));
  const { szRelationship, szReferencedObject, grbit } = rows[0]!;
  const has = (flag: number): boolean => (Number(grbit) & flag) !== 0;
  return {
    name: String(szRelationship),
    columns: rows.map((row) => String(row.szColumn)),
    parent: { schema: "", name: String(szReferencedObject) },
    parentColumns: rows.map((row) => String(row.szReferencedColumn)),
    onDelete: has(CASCADES_DELETES) ? "cascade" : has(SETS_NULL) ? "set null" : "no action",
    onUpdate: has(CASCADES_UPDATES) ? "cascade" : "no action",
  };
}
