import { schemaContract } from "../../../db-schema/contract.ts";
import { firebird } from "../../../support/engines/firebird.ts";
import { odbcMysql, odbcPostgres, odbcSqlite, odbcStandard } from "../../../support/engines/odbc.ts";
import { mssql, oracle } from "../../../support/engines/remote.ts";

for (const engine of [firebird, odbcSqlite, odbcPostgres, odbcMysql, mssql, oracle]) schemaContract(engine);
schemaContract(odbcStandard, { blindTo: ["default", "check", "index", "view"] });
