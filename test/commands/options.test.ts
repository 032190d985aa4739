import { expect, test } from "@jest/globals";
import { COMMANDS } from "../../src/commands/catalog/catalog.ts";
import { readCommandLine } from "../../src/commands/options/command-line.ts";
import { dog, put, trouble } from "../support/sandbox.ts";

function read(line, existing = []) {
  const { command, operands, given } = readCommandLine(line.split(" "), (path) => existing.includes(path));
  return { command: command.name, operands, given: Object.fromEntries(given) };
}

test.each([
  ["/MT a -ic b", "--mode text --ignore-case a b"],
  ["a b -iB", "--ignore-blank-lines a b"],
  ["-Bi a b", "--ignore-blank-lines --ignore-case a b"],
  ["-ruU5 -L /iC a b", "--mode text --format unified --context=5 --label /iC a b"],
  ["/wN files a b", "files --whitespace normalize a b"],
  ["a /cF b /title2:new:1", "files a b --right-label new:1"],
])("%s means %s", (short, long) => {
  expect(read(short)).toEqual(read(long));
});

test("a switch or a command is a file after --, or where such a path exists", () => {
  expect(read("-- config /iC")).toEqual({ command: "files", operands: ["config", "/iC"], given: {} });
  expect(read("a /iC", ["/iC"]).operands).toEqual(["a", "/iC"]);
  expect(read("-u config b", ["config"]).operands).toEqual(["config", "b"]);
  expect(read("config", ["config"]).command).toBe("config");
});

test.each([
  ["--ignore-cas", "unknown option --ignore-cas; did you mean --ignore-case?"],
  ["--fromat json", "unknown option --fromat; did you mean --format?"],
  ["/wM", "/wM: no such file or switch; did you mean /wN?"],
  ["-wM", "unknown option -wM; did you mean -wN?"],
  ["--zzz", 'unknown option --zzz; see "diffdog files --help"'],
  ["--color pink", '--color: "pink" is not auto, always or never'],
  ["-U", "-U needs a value: N|all"],
  ["--minimal=1", "--minimal takes no value"],
  ["-I (", '--ignore-lines: "(" is not a regular expression: unterminated group'],
  ["--encoding klingon", 'unknown encoding "klingon"'],
])("%s is explained", (flags, message) => {
  expect(dog(`${put("a", "")} a ${flags}`)).toMatchObject(trouble(message));
});

test("a mistyped command gets a suggestion", () => {
  expect(dog("flies a b")).toMatchObject(trouble("flies: no such file or command; did you mean files?"));
  expect(dog("diff a b")).toMatchObject(
    trouble('diff: no such file or command; write just "diffdog LEFT RIGHT"'),
  );
  expect(dog("help sync")).toMatchObject(
    trouble('help: no such file or command; write "diffdog --help" or "diffdog COMMAND --help"'),
  );
  expect(dog("a")).toMatchObject(
    trouble('expected LEFT [BASE] RIGHT, but got 1 operand; see "diffdog --help"'),
  );
});

test.each(COMMANDS.map((command) => [command.name, command]))(
  "%s has help, with examples that it accepts",
  (name, { examples, operands }) => {
    const { status, out } = dog(`${name} /h`);
    expect([status, out.includes(`Usage: diffdog ${name}`)]).toEqual([0, true]);
    for (const [example] of examples) {
      expect(out).toContain(example);
      const words = example.replace(/ [>|] .*/, "").match(/'[^']*'|\S+/g);
      const count = readCommandLine(words, () => false).operands.length;
      expect([example, count >= operands.least && count <= operands.most]).toEqual([example, true]);
    }
  },
);
