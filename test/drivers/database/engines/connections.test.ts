import { firebird } from "../../../support/engines/firebird.ts";
import { odbcMysql, odbcPostgres, odbcSqlite, odbcStandard } from "../../../support/engines/odbc.ts";
import { connectionContract } from "../contract.ts";

connectionContract(firebird, {
  types: {
    bytes: "BLOB",
    longDecimal: "NUMERIC(18,10)",
    microseconds: "TIMESTAMP",
    looseText: "VARCHAR(9) COLLATE UNICODE_CI_AI",
  },
  limits: { decimal: "123456789.1234567891".slice(1), moment: "2024-03-31 02:30:00.0001" },
});
connectionContract(odbcSqlite, {
  prepare: "PRAGMA journal_mode = WAL;",
  types: { bytes: "BLOB", longDecimal: "TEXT", microseconds: "DATETIME", looseText: "TEXT COLLATE NOCASE" },
});
const types = {
  bytes: "BYTEA",
  longDecimal: "NUMERIC",
  microseconds: "TIMESTAMP",
  looseText: 'TEXT COLLATE "und-x-icu"',
};
connectionContract(odbcPostgres, { types });
connectionContract(odbcStandard, { types, limits: { uniqueKeys: [] } });
connectionContract(odbcMysql, {
  types: {
    bytes: "BLOB",
    longDecimal: "DECIMAL(30,10)",
    microseconds: "DATETIME(6)",
    looseText: "VARCHAR(9)",
  },
});
