// Valid SQL that sqlfluff 1.4 does not know: what it is, how to find it, and what the parser is given in its place.

/** Of a block of PL/SQL, the statements of plain SQL. */
const plainStatementsIn = (block) =>
  (block.match(/^ {2}(SELECT|INSERT|UPDATE|DELETE) [^;]*;/gm) ?? [])
    .join("\n")
    .replace(/ INTO \w+ FROM/g, " FROM");

export const GAPS = {
  tsql: [
    ["sqlcmd's commands", /^:on error exit$/g, ""],
    ["binary literals", /\b0x[\da-f]*/g, "1"],
    [
      "sparse, row-guid and persisted columns",
      /^ALTER TABLE .* (ADD|DROP) (SPARSE|ROWGUIDCOL);$| SPARSE| ROWGUIDCOL| PERSISTED/g,
      "",
    ],
    ["computed columns", /(?<=^ {2}\[\w+\]|ADD \[\w+\]) AS (\(.*\))/gm, " int DEFAULT (1)"],
    ["the clock as a default", /DEFAULT \(CURRENT_TIMESTAMP\)/g, "DEFAULT (1)"],
    [
      "switching things off and on",
      /^(ALTER TABLE \S+ NOCHECK CONSTRAINT|ALTER INDEX|ENABLE TRIGGER) .*| WITH NOCHECK/g,
      "",
    ],
    ["altering a trigger or a sequence", /^ALTER (?=TRIGGER|SEQUENCE)/g, "CREATE "],
    ["a type without nulls", /(?<=^CREATE TYPE .*) NOT NULL/g, ""],
  ],
  oracle: [
    ["bind variables", /(?<=[ (]):\d+/g, "'1'"],
    ["settings of SQL*Plus, the session and the transaction", /^(WHENEVER|SET|ALTER SESSION) .*/g, ""],
    ["anonymous blocks", /^DECLARE\n.*/gs, plainStatementsIn],
    [
      "stored PL/SQL and synonyms",
      /^(CREATE (OR REPLACE )?|ALTER |DROP )(FUNCTION|PACKAGE|TRIGGER|SYNONYM) .*/gs,
      "",
    ],
    ["renaming a constraint or an index", /^ALTER (INDEX \S+ RENAME|TABLE \S+ RENAME CONSTRAINT) .*/g, ""],
    [
      "modifying a column without its type",
      /(?<=MODIFY \("\w+") (?=DEFAULT|NOT NULL|(IN)?VISIBLE)/g,
      " NUMBER ",
    ],
    [
      "identity and virtual columns",
      / GENERATED (ALWAYS|BY DEFAULT) AS (IDENTITY|\(.*\) VIRTUAL)| (IN)?VISIBLE|(?<=DEFAULT) ON NULL/g,
      "",
    ],
    ["defaults that are no literals", /(?<=DEFAULT )("\w+"\."NEXTVAL"|CURRENT_TIMESTAMP)/g, "1"],
    [
      "units, intervals and zones in types",
      /(?<=\d) (BYTE|CHAR)\b|(?<=" INTERVAL) [^,]*|(?<=TIMESTAMP\(\d\)) WITH TIME ZONE(?!")/g,
      "",
    ],
    ["checks", /CHECK \((.*)\)/g, "UNIQUE (id)"],
    ["the state of a constraint", / (DISABLE|ENABLE NOVALIDATE|DEFERRABLE INITIALLY \w+)\b/g, ""],
    [
      "dropping a key with its index",
      /^(ALTER TABLE \S+) DROP CONSTRAINT (\S+) DROP INDEX/g,
      "$1 DROP CONSTRAINT $2",
    ],
    [
      "kinds of table and index",
      / (GLOBAL TEMPORARY|ON COMMIT \w+ ROWS|ORGANIZATION INDEX|BITMAP|REVERSE)\b/g,
      "",
    ],
    ["an index on an expression", /(?<=^CREATE .*INDEX .*)\(\((.*)\)\)$/g, "(id)"],
  ],
};
