import { firebird } from "../../../support/engines/firebird.ts";
import { odbcMysql, odbcPostgres, odbcSqlite, odbcStandard } from "../../../support/engines/odbc.ts";
import { mssql, oracle } from "../../../support/engines/remote.ts";
import { connectionContract } from "../contract.ts";

connectionContract(firebird, {
  types: {
    bytes: "BLOB",
    longDecimal: "NUMERIC(18,10)",
    microseconds: "TIMESTAMP",
    looseText: "VARCHAR(9) COLLATE UNICODE_CI_AI",
  },
  limits: { decimal: "23456789.1234567891", moment: "2024-03-31 02:30:00.0001" },
});

connectionContract(odbcSqlite, {
  prepare: "PRAGMA journal_mode = WAL;",
  types: { bytes: "BLOB", longDecimal: "TEXT", microseconds: "DATETIME", looseText: "TEXT COLLATE NOCASE" },
});

const POSTGRES_TYPES = {
  bytes: "BYTEA",
  longDecimal: "NUMERIC",
  microseconds: "TIMESTAMP",
  looseText: 'TEXT COLLATE "und-x-icu"',
};
connectionContract(odbcPostgres, { types: POSTGRES_TYPES });
connectionContract(odbcStandard, { types: POSTGRES_TYPES });

connectionContract(odbcMysql, {
  types: {
    bytes: "BLOB",
    longDecimal: "DECIMAL(30,10)",
    microseconds: "DATETIME(6)",
    looseText: "VARCHAR(9)",
  },
});

connectionContract(mssql, {
  types: {
    bytes: "VARBINARY(MAX)",
    longDecimal: "DECIMAL(30,10)",
    microseconds: "DATETIME2(6)",
    looseText: "NVARCHAR(9)",
  },
});

connectionContract(oracle, {
  types: {
    bytes: "BLOB",
    longDecimal: "NUMBER",
    microseconds: "TIMESTAMP(6)",
    looseText: "VARCHAR2(9 CHAR)",
  },
  limits: { empty: "-", name: "a.b as ?`'\\; --", dateKind: "timestamp" },
});
