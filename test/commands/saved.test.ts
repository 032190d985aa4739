import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { COMMANDS } from "../../src/commands/catalog/catalog.ts";
import { entriesOf } from "../../src/commands/options/table.ts";
import { withSecrets, withVariables } from "../../src/commands/saved/secrets.ts";
import { needing } from "../support/needs.ts";
import { at, dog, put, reportOf, ROOT, textOf, trouble } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";

const fixture = (name) => readFileSync(join(ROOT, "fixtures/saved", name), "utf8");
const pair = (left = "a\n", right = "A\n") => [put("l", left), put("r", right)];
const saved = (options, more = {}) =>
  put("job", JSON.stringify({ version: 1, command: "files", operands: pair(), options, ...more }));

test("a file of version 1 opens whole", () => {
  put("p/data/old.xml", '<r updated="1"><part code="x" n="1"/><part code="y"/><log/></r>');
  put("p/data/new.xml", '<r updated="2"><part code="y"/><part code="x" n="2"/></r>');
  expect(dog(["run", put("p/job.filedif", fixture("version-1.filedif"))]).status).toBe(1);
  expect(textOf("p/report.txt")).toMatch(/^1 +changed +\/r\/part\[@code='x'\]\/@n.*\n.*1 difference/);
});

test("a saved comparison moves with its folder, and brings the settings that it used", () => {
  put(
    ".diffdog.json",
    '{"defaults": {"ignore-case": true, "width": 50}, "filters": {"f": {"files": {"ignore": "*.o"}}, "unused": {}}}',
  );
  for (const [side, text] of [
    ["l", "a"],
    ["r", "A"],
  ])
    for (const name of ["t.txt", `${side}.o`]) put(`p/${side}/${name}`, text);
  expect(dog("p/l p/r /fD f --save p/job.dirdif").status).toBe(0);
  expect(JSON.parse(textOf("p/job.dirdif"))).toEqual({
    version: 1,
    command: "dirs",
    operands: ["l", "r"],
    options: { filter: ["f"], "ignore-case": true },
    settings: { filters: { f: { files: { ignore: "*.o" } } } },
  });
  rmSync(at(".diffdog.json"));
  renameSync(at("p"), at("q"));
  expect([dog("run q/job.dirdif").status, dog("run q/job.dirdif --no-ignore-case").status]).toEqual([0, 1]);
});

test("the bare command runs a saved file, whatever it is called", () => {
  expect([dog([saved({})]).status, dog("job -i").status, dog("l").err]).toEqual([
    1,
    0,
    expect.stringContaining("expected LEFT"),
  ]);
});

test("the reader's own defaults do not change a saved result", () => {
  put(".diffdog.json", '{"defaults": {"ignore-case": true, "format": "summary"}}');
  expect(dog(["run", saved({})])).toMatchObject({ status: 1, out: expect.stringContaining("1 difference") });
});

test("several run in turn, and the worst status counts", () => {
  dog([...pair(), "-i", "--save", "same"]);
  dog("l r --save other");
  expect(["same", "same other", "missing other"].map((names) => dog(`run ${names}`).status)).toEqual([
    0, 1, 2,
  ]);
  expect(dog("run missing other").out).toContain("+A");
  expect(dog("run same other -o out")).toMatchObject(
    trouble("--output takes one saved comparison at a time"),
  );
  expect(dog("run same --gitignore")).toMatchObject(
    trouble('--gitignore is not an option of "diffdog files"'),
  );
});

describe("a saved file cannot do harm", () => {
  test("--apply is left out when saving, and works only from the command line", () => {
    dog([...pair(), "--merge", "left-to-right", "--apply", "--save", "job"]);
    put("r", "changed\n");
    expect([dog("run job").out, textOf("r")]).toEqual(["a\n", "changed\n"]);
    dog("run job --apply");
    expect(textOf("r")).toBe("a\n");
  });

  test.each(["apply", "load-external", "save", "watch"])("%s is refused", (name) => {
    expect(dog(["run", saved({ [name]: true })])).toMatchObject(
      trouble(`job: options.${name}: --${name} can be given only on the command line`),
    );
  });

  needing("posix").each(["../out", "/tmp/out", ".git/hooks/pre-commit", "link/out", "job"])(
    "it does not write to %s",
    (output) => {
      mkdirSync(at("real"));
      symlinkSync("real", at("link"));
      expect(dog(["run", saved({ output })]).err).toMatch(
        /^diffdog: job: a saved --output must be another file beneath/,
      );
    },
  );

  test("every option that takes a path says whether it writes there", () => {
    const entries = COMMANDS.filter(({ groups }) => groups.includes("saving")).flatMap(({ groups }) =>
      entriesOf(groups),
    );
    const unmarked = entries.filter(
      ({ option }) =>
        /FILE|DIR|docx/.test(option.placeholder) && !option.path && option.saved !== false && !option.choices,
    );
    expect(unmarked.map(({ name }) => name)).toEqual([]);
  });

  test("--save replaces only a saved comparison, and saves nothing after trouble", () => {
    expect(dog([...pair(), "--save", "l"])).toMatchObject(
      trouble("l: --save would overwrite a file that is no saved comparison"),
    );
    expect([dog("l missing --save job").status, existsSync(at("job"))]).toEqual([2, false]);
  });
});

test.each([
  ['{"version": 2}', "job: a saved comparison of version 2 needs a newer diffdog"],
  [
    '<?xml version="1.0"?><DiffDog/>',
    "job: not saved by diffdog; a file of Altova's DiffDog cannot be read, since its format is not documented",
  ],
  ['{"defaults": {}}', "job: command: missing, so this is no saved comparison"],
  ['{"version": 1, "command": "files", "operands": ["l"]}', "job: operands: must be LEFT [BASE] RIGHT"],
  [
    '{"version": 1, "command": "files", "operands": ["l", "r"], "options": {"width": 1}}',
    'job: options.width: "1" is not a whole number from 20 to 10000',
  ],
])("%s is refused", (content, message) => {
  expect(dog(["run", put("job", content)])).toMatchObject(trouble(message));
});

test.each([
  [
    "postgres://me:s/e@cret@host/db?sslmode=require",
    "postgres://me:${DIFFDOG_LEFT_PASSWORD}@host/db?sslmode=require",
  ],
  [
    "https://host:8080/a?x=1&access_token=secret",
    "https://host:8080/a?x=1&access_token=${DIFFDOG_LEFT_PASSWORD}",
  ],
  ["odbc:DSN=x;PWD={se;cret};UID=me", "odbc:DSN=x;PWD=${DIFFDOG_LEFT_PASSWORD};UID=me"],
  ["ftp://me@host:21/a", "ftp://me@host:21/a"],
])("%s is saved without its password", (operand, expected) => {
  expect(withVariables(operand, "left")).toBe(expected);
});

test("only diffdog's own variables are filled in", () => {
  process.env.DIFFDOG_A_PASSWORD = "p@}ss";
  const operands = [
    "ftp://me:${DIFFDOG_A_PASSWORD}@h",
    "odbc:PWD=${DIFFDOG_A_PASSWORD}",
    "ftp://me:${DIFFDOG_B_PASSWORD}@h",
    "ftp://me:${PATH}@h",
  ];
  expect(operands.map(withSecrets)).toEqual([
    "ftp://me:p%40%7Dss@h",
    "odbc:PWD={p@}}ss}",
    "ftp://me@h",
    "ftp://me:${PATH}@h",
  ]);
  delete process.env.DIFFDOG_A_PASSWORD;
});

describe("recent", () => {
  const listed = (options) => dog("recent", options).out.replace(/ +\S+ \d\d:\d\d/g, "");

  test("lists each comparison once, the newest first, and runs one again", () => {
    pair();
    put("gone", "");
    for (const line of ["l r -i", "l gone", "l r", "r l --no-remember", "l r -i -I a;b", "l r -i"]) dog(line);
    rmSync(at("gone"));
    expect(listed()).toBe(
      " 1  files l r --ignore-case\n 2  files l r --ignore-case --ignore-lines 'a;b'\n 3  files l r\n",
    );
    mkdirSync(at("elsewhere"));
    expect(reportOf("recent 3", { cwd: "elsewhere" })).toMatchObject({ left: join("..", "l"), equal: false });
    expect(dog("recent 9")).toMatchObject(
      trouble('there is no recent comparison "9"; "diffdog recent" lists them'),
    );
  });

  test("a history of version 1 opens, also after a line that was cut short", () => {
    pair();
    const entry = fixture("recent-version-1.jsonl").replace('"DIRECTORY"', JSON.stringify(at()));
    put("state/diffdog/recent.jsonl", `{"time\n${entry}`);
    expect(listed({ env: { XDG_STATE_HOME: at("state") } })).toBe(" 1  files l r --ignore-case\n");
  });
});

describe("wildcards", () => {
  const trees = () => {
    for (const name of ["l/a.xml", "l/only.xml", "l/a.txt", "l/sub/b.xml", "r/a.xml", "r/sub/b.xml"])
      put(name, `<${name[0]}/>`);
  };
  const paths = (line) => reportOf(line).differences.map(({ path }) => path);

  test("pair files by name", () => {
    trees();
    expect(paths("l/*.xml r/*.xml")).toEqual(["a.xml", "only.xml"]);
    expect(paths("xml l/**/?.xml r")).toEqual(["a.xml", "sub/b.xml"]);
    dog("l/*.xml r/*.xml --save job");
    expect(paths("run job")).toEqual(["a.xml", "only.xml"]);
  });

  test("that differ, or match nothing, are trouble", () => {
    trees();
    expect(dog("l/*.xml r/*.txt")).toMatchObject(
      trouble("l/*.xml and r/*.txt: files are paired by name, so the patterns must be the same"),
    );
    expect(dog("l/*.xlm r/*.xlm")).toMatchObject(trouble("nothing in l or r matches *.xlm"));
  });
});

needing("tmux", "posix").each(["l/f r/f", "l r --patch"])(
  "--watch compares %s again after each save",
  (operands) => {
    put("l/f", "one\n");
    put("r/f", "two\n");
    return inTerminal(`diffdog ${operands} --watch`, async ({ waitFor }) => {
      await waitFor("Waiting for changes");
      for (const word of ["three", "four"]) {
        renameSync(at(put("new", `${word}\n`)), at("r/f"));
        expect(await waitFor(word)).not.toContain("two");
      }
    });
  },
);
