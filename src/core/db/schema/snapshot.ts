// A schema as a file. The same structure always gives the same bytes, so the file can be committed.
import * as v from "valibot";
import { messageOf, Trouble } from "../../trouble.ts";
import { byCodeUnit } from "../collections.ts";
import { OBJECT_KINDS } from "./kinds.ts";
import { DETAILS, isRelation, keyOf, relationOf, type Schema, type SchemaObject } from "./model.ts";

const FORMAT = "diffdog-schema";
const VERSION = 1;

const [text, flag, texts] = [
  v.optional(v.string()),
  v.optional(v.boolean()),
  v.optional(v.array(v.string())),
];
const tableName = v.strictObject({ schema: v.string(), name: v.string() });
const action = v.picklist(["no action", "restrict", "cascade", "set null", "set default"]);
const term = v.strictObject({
  column: text,
  expression: text,
  options: text,
  descending: flag,
  nulls: v.optional(v.picklist(["first", "last"])),
});

/** Fields are written in the order in which they stand here. */
function objectOf<const Kinds extends readonly string[], Fields extends v.ObjectEntries>(
  kinds: Kinds,
  fields: Fields,
) {
  return v.strictObject({
    kind: v.picklist(kinds),
    schema: v.optional(v.string(), ""),
    table: text,
    name: v.string(),
    signature: text,
    ...fields,
    comment: text,
    properties: v.optional(v.record(v.string(), text)),
    needs: texts,
    madeUpName: flag,
    inherited: flag,
    implied: flag,
    holdsData: flag,
    statement: text,
    session: v.optional(v.record(v.string(), text)),
  });
}

const STRUCTURED = [
  objectOf(["table"], { parents: v.optional(v.array(tableName)), bound: text }),
  objectOf(["column"], {
    table: v.string(),
    type: v.string(),
    portable: v.optional(
      v.pipe(v.string(), v.regex(/^(\w+(\(\d+(,-?\d+)?\))?|enum\(("([^"\\]|\\.)*",?)*\))$/)),
    ),
    nullable: v.optional(v.boolean(), false),
    default: text,
    identity: v.optional(v.picklist(["always", "by default", "rowid"])),
    computed: text,
    stored: flag,
    collation: text,
  }),
  objectOf(["primary-key", "unique", "index"], {
    table: v.string(),
    terms: v.array(term),
    unique: flag,
    method: text,
    where: text,
    include: texts,
  }),
  objectOf(["foreign-key"], {
    table: v.string(),
    columns: v.array(v.string()),
    parent: tableName,
    parentColumns: v.array(v.string()),
    onDelete: action,
    onUpdate: action,
  }),
  objectOf(["check"], { table: v.string(), expression: v.string(), column: text }),
] as const;

const DEFINED = objectOf(
  OBJECT_KINDS.filter((kind) => !STRUCTURED.some(({ entries }) => v.is(entries.kind, kind))),
  {
    // A list of lines, so that a change to a long body is a small change to the file.
    definition: v.pipe(
      v.array(v.string()),
      v.transform((lines) => lines.join("\n")),
    ),
    extras: texts,
    members: v.optional(v.array(v.strictTuple([v.string(), v.string()]))),
    ownedBy: v.optional(v.strictObject({ table: v.string(), column: v.string() })),
  },
);

const SNAPSHOT = v.object({
  engine: v.string(),
  product: v.string(),
  home: v.string(),
  unread: v.array(v.string()),
  blindTo: v.optional(v.array(v.picklist([...OBJECT_KINDS, ...DETAILS]))),
  objects: v.array(v.variant("kind", [...STRUCTURED, DEFINED])),
});

export function snapshotOf({ engine, product, home, unread, blindTo, objects }: Schema): string {
  const snapshot = {
    format: FORMAT,
    version: VERSION,
    engine,
    product,
    home,
    unread,
    blindTo,
    objects: objects.toSorted(inStableOrder).map(stored),
  };
  return `${JSON.stringify(snapshot, undefined, 2)}\n`;
}

/** Each table is followed by its parts, and its columns keep their order. */
function inStableOrder(a: SchemaObject, b: SchemaObject): number {
  const rank = (object: SchemaObject): number =>
    isRelation(object) ? -1 : OBJECT_KINDS.indexOf(object.kind);
  return (
    byCodeUnit(a.schema, b.schema) ||
    byCodeUnit(relationOf(a).name, relationOf(b).name) ||
    rank(a) - rank(b) ||
    (a.kind === "column" ? 0 : byCodeUnit(keyOf(a), keyOf(b)))
  );
}

function stored(object: SchemaObject): object {
  const { entries } = STRUCTURED.find((shape) => v.is(shape.entries.kind, object.kind)) ?? DEFINED;
  const properties = Object.entries(object.properties ?? {}).filter(([, value]) => value !== undefined);
  const fields: Record<string, unknown> = {
    ...object,
    schema: object.schema || undefined,
    definition: "definition" in object ? object.definition.split("\n") : undefined,
    terms: "terms" in object ? object.terms.map((each) => inOrderOf(term.entries, { ...each })) : undefined,
    properties: properties.length > 0 ? Object.fromEntries(properties.sort()) : undefined,
    needs: object.needs?.length ? [...new Set(object.needs)].sort() : undefined,
  };
  return inOrderOf(entries, fields);
}

function inOrderOf(shape: object, fields: Record<string, unknown>): object {
  return Object.fromEntries(
    Object.keys(shape).flatMap((name) => (fields[name] === false ? [] : [[name, fields[name]]])),
  );
}

export function parseSnapshot(json: string, label: string): Schema {
  const refuse = (reason: string): Trouble => new Trouble(`${label}: ${reason}`);
  let data: unknown;
  try {
    data = JSON.parse(json);
  } catch (error) {
    throw refuse(`not a schema snapshot: ${messageOf(error).replace(/\s+/g, " ")}`);
  }
  if (!v.is(v.object({ format: v.literal(FORMAT), version: v.number() }), data))
    throw refuse("not a schema snapshot; --snapshot makes one");
  if (data.version !== VERSION)
    throw refuse(`a snapshot of version ${data.version}, but this diffdog reads version ${VERSION}`);
  const { success, output, issues } = v.safeParse(SNAPSHOT, data, { abortEarly: true });
  if (!success) throw refuse(`a damaged snapshot: ${v.getDotPath(issues[0]) ?? ""}: ${issues[0].message}`);

  const schema = output as Schema;
  const keys = new Set<string>();
  for (const key of schema.objects.map(keyOf)) {
    if (keys.has(key)) throw refuse(`a damaged snapshot: it has ${key} twice`);
    keys.add(key);
  }
  return schema;
}
