// In place of the package's connection. It runs no SQL.
import { Database } from "../../../../src/core/db/database.ts";
import { OracleConnection } from "../../../../src/drivers/database/oracle/connection.ts";

/** `answer` gives a statement's rows; they may have the `types` of their columns as a property. */
export async function openOracle(answer) {
  const client = {
    async execute(sql, binds, options) {
      const answered = sql.includes("NLS_CHARACTERSET")
        ? (answer(sql), [["SHOP", "AL32UTF8"]])
        : answer(sql, binds, options);
      const rows = [...(answered ?? [])];
      const metaData = (rows[0] ?? []).map((_, index) => ({
        name: `C${index}`,
        dbType: answered.types?.[index],
      }));
      return {
        metaData,
        resultSet: { getRows: async (count) => rows.splice(0, count), close: async () => undefined },
      };
    },
    commit: async () => answer("COMMIT"),
    rollback: async () => answer("ROLLBACK"),
    close: async () => undefined,
  };
  return new Database(await OracleConnection.open(client, "SHOP"), { label: "oracle", secrets: [] });
}
