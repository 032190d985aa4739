// The products that are spoken to in standard SQL. None of them has been at hand to test against.
import { type Spelling, StandardDialect } from "../dialect.ts";
import type { Profile } from "../profile.ts";

function profile(
  name: string,
  title: string,
  spelling: Spelling,
  rest: Pick<Profile, "probe" | "settings" | "session">,
): Profile {
  const caveat = `diffdog has never been tested against ${title}; have a backup`;
  return { name, dialect: () => new StandardDialect(spelling), abilities: { caveat }, ...rest };
}

const DB2: Spelling = { bytes: (hex) => `BX'${hex}'`, driverSpellsTimes: true, opening: [] };

export const STANDARD = profile(
  "standard",
  "the product behind this ODBC driver",
  {},
  { probe: "SELECT CURRENT_SCHEMA" },
);

/** Db2 for i also has Db2's dummy table, so it is asked first. */
export const STANDARD_PRODUCTS: readonly Profile[] = [
  profile("db2i", "Db2 for i", DB2, {
    probe: "SELECT CURRENT SCHEMA FROM QSYS2.QSQPTABL",
    // SQL naming, points in decimals, ISO dates, and commitment control.
    settings: "NAM=0;DEC=0;DFT=5;CMT=3",
  }),
  profile("db2", "Db2", DB2, { probe: "SELECT CURRENT SCHEMA FROM SYSIBM.SYSDUMMY1" }),
  profile(
    "informix",
    "Informix",
    {
      plainLiterals: { yes: "'t'", no: "'f'" },
      driverSpellsTimes: true,
      opening: ["BEGIN WORK"],
      fromNowhere: "FROM systables WHERE tabid = 1",
    },
    { probe: "SELECT USER FROM informix.systables WHERE tabid = 1", settings: "DELIMIDENT=y" },
  ),
  profile(
    "sybase",
    "Sybase ASE",
    {
      bytes: (hex) => `0x${hex}`,
      asText: (value) => `CONVERT(VARCHAR(200), ${value})`,
      plainLiterals: { yes: "1", no: "0" },
      driverSpellsTimes: true,
      opening: ["SET QUOTED_IDENTIFIER ON", "BEGIN TRANSACTION"],
      fromNowhere: "",
    },
    {
      probe: "SELECT user_name() WHERE @@maxpagesize > 0",
      session: ["SET QUOTED_IDENTIFIER ON", "SET TEXTSIZE 2147483647", "SET STRING_RTRUNCATION ON"],
    },
  ),
  profile(
    "teradata",
    "Teradata",
    { bytes: (hex) => `'${hex}'XB`, opening: [], fromNowhere: "" },
    // In Teradata's own mode, a text that is too long is cut without an error.
    {
      probe: "SELECT DATABASE FROM DBC.DBCInfoV WHERE InfoKey = 'VERSION'",
      settings: "SessionMode=ANSI;CharacterSet=UTF8",
    },
  ),
  profile(
    "openedge",
    "OpenEdge",
    {
      plainLiterals: { yes: "1", no: "0" },
      driverSpellsTimes: true,
      opening: [],
      fromNowhere: "FROM SYSPROGRESS.SYSCALCTABLE",
    },
    { probe: "SELECT 'PUB' FROM SYSPROGRESS.SYSCALCTABLE" },
  ),
];
