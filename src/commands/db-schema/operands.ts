// An operand is a database, or a snapshot of one.
import type { Database } from "../../core/db/database.ts";
import type { Dialect } from "../../core/db/dialect.ts";
import { cutsOf } from "../../core/db/mapping/names.ts";
import { unseenIn } from "../../core/db/schema/compare/remarks.ts";
import type { SchemaEngine } from "../../core/db/schema/engine.ts";
import { SchemaGraph } from "../../core/db/schema/graph.ts";
import type { Schema } from "../../core/db/schema/model.ts";
import type { Ddl } from "../../core/db/schema/write/ddl.ts";
import { Input } from "../../core/input.ts";
import { mapPairInTurn, type Pair, pairOf, type Side } from "../../core/sides.ts";
import { detectEncoding } from "../../core/text/encoding.ts";
import { Trouble } from "../../core/trouble.ts";
import { engineByContent, engineByScheme } from "../../drivers/database/recognize.ts";
import { loadSchemaEngine } from "../../drivers/database/schemas.ts";
import { openFile, openStandardInput, statOf } from "../../drivers/storage/local/read.ts";
import { type Sources, targetOf } from "../db/sources.ts";
import { DONE, type Invocation, type Status } from "../invocation.ts";
import { warn } from "../messages.ts";
import { emit, refuseOverwriting } from "../output.ts";

/** A longer text would not fit in a string. */
const LARGEST_SNAPSHOT = 500 << 20;
/** A brace, in any encoding that an editor or a shell may have given the file. */
const BEGINS_LIKE_JSON = /^(\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\0\s]*\{/;

export interface Operand {
  label: string;
  /** A snapshot has none. */
  database?: Database;
  /** The schema as it is now, in its writer. */
  read(): Promise<Ddl>;
}

export function openOperands(sources: Sources, invocation: Invocation): Promise<Pair<Operand>> {
  const { operands, options } = invocation;
  const target = targetOf(invocation);
  if (operands.every((word) => word === "-")) throw new Trouble("-: only one operand can be standard input");
  return mapPairInTurn(pairOf(operands), async (word, side) => {
    const operand = await openOperand(word, side, sources, invocation);
    if (side !== target) return operand;
    if (options.readOnly.includes(side) || operand.database?.abilities.readOnly)
      throw new Trouble(`${operand.label}: the ${side} side is read-only, so nothing can be merged onto it`);
    if (options.apply && !operand.database)
      throw new Trouble(`${operand.label}: a snapshot cannot be migrated; --snapshot writes a new one`);
    return operand;
  });
}

/** The servers work at the same time, but a failure on the left is always the one that is told. */
export async function readBoth(readings: Pair<Promise<Ddl>>): Promise<Pair<Ddl>> {
  await Promise.allSettled(Object.values(readings));
  return mapPairInTurn(readings, (reading) => reading);
}

export async function saveSnapshot(file: string, sources: Sources, invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  const choices = [
    options.table,
    options.excludeTable,
    options.objectKind,
    options.dbObject,
    options.excludeDbObject,
  ];
  if (choices.some(({ length }) => length > 0))
    throw new Trouble("--snapshot saves all of a schema; choose objects when you compare it");
  if (engineByContent(file))
    throw new Trouble(`${file}: --snapshot would overwrite a database; choose another file`);
  const operand = await openOperand(invocation.operands[0]!, undefined, sources, invocation);
  const { schema } = (await operand.read()).graph;
  const { snapshotOf } = await import("../../core/db/schema/snapshot.ts");
  unseenIn(schema, operand.label).forEach(warn);
  await emit(() => [snapshotOf(schema)], { ...options, output: file, pager: false });
  return DONE;
}

async function openOperand(
  word: string,
  side: Side | undefined,
  sources: Sources,
  invocation: Invocation,
): Promise<Operand> {
  const { options } = invocation;
  const only =
    options.dbSchema && (cutsOf(options.dbSchema, "=")[0]?.[side === "right" ? 1 : 0] ?? options.dbSchema);
  const saved = await snapshotAt(word);
  if (saved) {
    refuseOverwriting([word], options);
    const hasOthers = saved.objects.some(({ schema }) => schema !== "");
    if (only !== undefined && saved.home !== "" && (only !== saved.home || hasOthers))
      throw new Trouble(`${word}: --schema needs a snapshot that was made with --schema ${only}`);
    return {
      label: word,
      read: async () => writerOf(saved, await loadSchemaEngine(saved.engine), undefined),
    };
  }
  const database = await sources.open(word, side, {
    writable: options.apply && side === targetOf(invocation),
  });
  const purpose = {
    isForWriting: options.merge !== undefined || options.snapshot !== undefined || options.interactive,
  };
  const engine = await loadSchemaEngine(sources.sourceOf(word).engine.schemes[0]!);
  return {
    label: database.label,
    database,
    read: async () =>
      writerOf(
        await database.snapshot(() => engine.readSchema(database, only, purpose)),
        engine,
        database.dialect,
      ),
  };
}

function writerOf(schema: Schema, engine: SchemaEngine, dialect: Dialect | undefined): Ddl {
  return engine.ddlFor(new SchemaGraph(schema), dialect);
}

/** Nothing if `word` is for a database engine to open. */
async function snapshotAt(word: string): Promise<Schema | undefined> {
  const stats = word === "-" ? undefined : statOf(word);
  if (word !== "-" && (engineByScheme(word) || !stats || stats.isDirectory())) return undefined;
  const input = await Input.open(word, word === "-" ? openStandardInput() : openFile(word));
  try {
    // An empty file is an empty database to SQLite, but not if it was meant for a snapshot.
    if (stats?.isFile() && !/\.json$/i.test(word) && !BEGINS_LIKE_JSON.test(input.head.toString("latin1")))
      return undefined;
    const bytes = await input.whole(LARGEST_SNAPSHOT);
    if (!bytes) throw new Trouble(`${word}: over the limit of 500 MB for a snapshot`);
    const { codec, markLength } = await detectEncoding(bytes, "windows-1252");
    return (await import("../../core/db/schema/snapshot.ts")).parseSnapshot(
      codec.decode(bytes.subarray(markLength)),
      word,
    );
  } finally {
    input.close();
  }
}
