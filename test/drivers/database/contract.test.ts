import { mysql, postgres, sqlite } from "../../support/databases.ts";
import { connectionContract } from "./contract.ts";

connectionContract(sqlite, {
  prepare: "PRAGMA journal_mode = WAL;",
  types: { bytes: "BLOB", longDecimal: "TEXT", microseconds: "DATETIME", looseText: "TEXT COLLATE NOCASE" },
});

connectionContract(postgres, {
  types: {
    bytes: "BYTEA",
    longDecimal: "NUMERIC",
    microseconds: "TIMESTAMP",
    looseText: 'TEXT COLLATE "und-x-icu"',
  },
});

connectionContract(mysql, {
  types: {
    bytes: "BLOB",
    longDecimal: "DECIMAL(30,10)",
    microseconds: "DATETIME(6)",
    looseText: "VARCHAR(9)",
  },
});
