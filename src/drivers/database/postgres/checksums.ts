import type { Column } from "../../../core/db/catalog.ts";
import type { Checksums } from "../../../core/db/connection.ts";
import { PostgresDialect } from "./dialect.ts";

const dialect = new PostgresDialect();

/** The planner expects as many buckets as rows. It would sort the whole table on disk, and use no second process. */
const PLANNING = Object.entries({ enable_sort: "off", parallel_tuple_cost: "0" });

const SUMMING: Omit<Checksums, "name" | "hash"> = {
  tuning: {
    before: PLANNING.map(([name, value]) => `SET LOCAL ${name} = ${value}`),
    after: PLANNING.map(([name]) => `SET LOCAL ${name} TO DEFAULT`),
  },
  sum: (hash) => `sum(${hash})`,
  low48: (hash) => `(${hash} & ${2 ** 48 - 1})`,
  quotient: (dividend, divisor) => `${dividend} / ${divisor}`,
};

export function checksumsFor(serverEncoding: string): Checksums[] {
  // It hashes the server's own bytes, which mean the same only in the same encoding.
  const own: Checksums = {
    ...SUMMING,
    name: `postgres ${serverEncoding}`,
    hash: (columns, seed) => columns.reduce(chained, String(seed)),
  };
  return [
    own,
    shared("md5", (bytes) => `md5(${bytes})`),
    shared("sha256", (bytes) => `encode(sha256(${bytes}), 'hex')`),
  ];
}

/**
 * Each column's hash is the seed of the next, which takes far less time than printing the row with its quotes.
 * `concat` prints a value as we would read it; a cast may drop padding or be the user's own.
 */
function chained(seed: string, column: Column): string {
  const value = dialect.read(column);
  const text = /^(text|character varying(\(\d+\))?)$/.test(column.type.name)
    ? `coalesce(${value}, '')`
    : `concat(${value})`;
  return `hashtextextended(${text} COLLATE "C", ${seed} # (${value} IS NULL)::int)`;
}

/** A checksum that engines share; `Checksums` describes it. */
function shared(name: string, digest: (bytes: string) => string): Checksums {
  const hash: Checksums["hash"] = (columns, seed) => {
    const fields = columns
      .map(portableText)
      .map((text) => `coalesce(length(${text}) || ':' || ${text}, '-')`);
    const bytes = `convert_to('${seed}:' || ${fields.join(" || ")}, 'UTF8')`;
    return `('x' || left(${digest(bytes)}, 15))::bit(60)::bigint`;
  };
  return { ...SUMMING, name, hash };
}

function portableText(column: Column): string {
  const { kind, zoned, scale } = column.type;
  const name = dialect.name(column.name);
  if (kind === "binary") return `upper(encode(${name}, 'hex'))`;
  if (kind === "boolean") return `${name}::boolean::int::text`;
  if (kind === "timestamp" && zoned) return `${name}::timestamp::text`;
  if (kind === "float") return `${name}::float8::text`;
  const text = `${dialect.read(column)}::text`;
  if (kind !== "decimal" || scale === 0) return `(${text} COLLATE "C")`;
  const trimmed = `rtrim(rtrim(${text}, '0'), '.')`;
  return scale !== undefined && scale > 0
    ? trimmed
    : `CASE WHEN ${text} LIKE '%.%' THEN ${trimmed} ELSE ${text} END`;
}
