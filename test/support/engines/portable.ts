// The contract suites have their keywords in capitals and their names in lower case, unquoted.

const STRING = /'(?:[^']|'')*'/.source;
const WORD = new RegExp(
  `${STRING}|"(?:[^"]|"")*"|\\[(?:[^\\]]|\\]\\])*\\]|--.*|/\\*.*?\\*/|(?<![\\w$])([a-z][a-z\\d_]*)(?![\\w$(']|\\.\\d)`,
  "g",
);
const ROW = `\\((?:${STRING}|\\((?:${STRING}|[^'()])*\\)|[^'()])*\\)`;
const INSERT = new RegExp(`(INSERT INTO [^;']*?VALUES)\\s*(${ROW}(?:\\s*,\\s*${ROW})+)`, "g");

/** For engines that would turn the names into capitals, or take them for keywords. */
export const withQuotedNames = (sql) => sql.replace(WORD, (text, name) => (name ? `"${name}"` : text));

/** For a client that takes one statement a line. */
export const lineByLine = (sql) =>
  sql.replace(new RegExp(`${STRING}|"[^"]*"|(;)[ \t]*(?=\\S)`, "g"), (text, end) => (end ? ";\n" : text));

/** A script that diffdog printed begins with a comment, and is run as it is. */
export const unlessScript = (adapt) => (sql) => {
  const [own] = sql.split(/^(?=-- [A-Z])/m, 1);
  return sql.startsWith("-- ") ? sql : adapt(own) + sql.slice(own.length);
};

/** For engines whose `INSERT` takes one row. */
export const rowByRow = (sql) =>
  sql.replace(INSERT, (_, start, rows) =>
    rows
      .match(new RegExp(ROW, "g"))
      .map((row) => `${start} ${row}`)
      .join(";\n"),
  );
