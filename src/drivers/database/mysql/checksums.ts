import type { Column } from "../../../core/db/catalog.ts";
import type { Checksums } from "../../../core/db/connection.ts";
import type { Dialect } from "../../../core/db/dialect.ts";

const DIGESTS = {
  md5: (text: string) => `MD5(${text})`,
  sha256: (text: string) => `SHA2(${text}, 256)`,
};

/** MySQL 9.6 moved MD5 out of the server. */
export function checksumsFor(dialect: Dialect, product: string, version: string): Checksums[] {
  const hasMd5 = product === "mariadb" || version.localeCompare("9.6", "en", { numeric: true }) < 0;
  return (hasMd5 ? (["md5", "sha256"] as const) : (["sha256"] as const)).map((name) => ({
    name,
    hash(columns, seed) {
      const fields = columns.map((column) => {
        const text = `CONVERT(${portableText(column, dialect)} USING utf8mb4) COLLATE utf8mb4_bin`;
        // Text beyond `max_allowed_packet` turns into null. That must spoil the hash, not pass for a null.
        return `IF(${dialect.name(column.name)} IS NULL, '-', CONCAT(CHAR_LENGTH(${text}), ':', ${text}))`;
      });
      const digest = DIGESTS[name](`CONCAT('${seed}:', ${fields.join()})`);
      return `CAST(CONV(LEFT(${digest}, 15), 16, 10) AS SIGNED)`;
    },
    sum: (hash) => `SUM(IFNULL(${hash}, CAST(RAND() * 1e18 AS SIGNED)))`,
    low48: (hash) => `(IFNULL(${hash}, 0) & ${2 ** 48 - 1})`,
    quotient: (dividend, divisor) => `${dividend} DIV ${divisor}`,
  }));
}

function portableText(column: Column, dialect: Dialect): string {
  const { kind, scale = 0 } = column.type;
  const value = dialect.read(column);
  if (kind === "binary") return `HEX(${value})`;
  return scale > 0 && kind !== "float" ? `TRIM(TRAILING '.' FROM TRIM(TRAILING '0' FROM ${value}))` : value;
}
