import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@jest/globals";
import { at, dog, put, reportOf, ROOT, trouble } from "../support/sandbox.ts";
import { SAVED_FORMS } from "../support/texts.ts";

const USER_FILE = ".config/diffdog/config.json";
const setting = (key, flags = "", options = {}) =>
  reportOf(`config ${flags}`, options).settings.find((each) => each.key === key);

test("settings of version 1 open whole", () => {
  put(".diffdog.json", readFileSync(join(ROOT, "fixtures/settings/version-1.json")));
  expect(dog([put("l", "a\n# 1\n"), put("r", "A\n")]).status).toBe(0);
  expect(reportOf(["l", put("x.dat", "")]).kind).toBe("binary");
  expect(reportOf(["r", put("k", Buffer.of(0xc4, 0xc1))]).differences[0].right.lines).toEqual(["да"]);
  expect(dog("r k --color always").out).toContain("\x1b[1m\x1b[34m\x1b[48;5;231m+");
  expect(setting("defaults.context").value).toBe(1);

  put("l.xml", '<r at="1"><part code="x" n="1"/><part code="y"/><log/></r>');
  put("r.xml", '<r at="2"><part code="x" n="2"/><part code="y"/></r>');
  expect(reportOf("l.xml r.xml /f volatile").differences).toMatchObject([{ path: "/r/part[@code='x']/@n" }]);
  expect(dog("l.xml r.xml /iOC G place").status).toBe(1);
});

test("flags override the nearest project file, which overrides the user's", () => {
  put(USER_FILE, '{"defaults": {"context": 1, "tab-size": 2, "minimal": true}}');
  put("p/.diffdog.json", '{"defaults": {"tab-size": 3}}');
  put("p/q/.diffdog.json", '{"defaults": {"context": 5}}');
  const inside = { cwd: join(put("p/q/r/file", ""), "..") };
  expect(setting("defaults.context", "", inside)).toMatchObject({
    value: 5,
    origin: at("p/q/.diffdog.json"),
  });
  expect(setting("defaults.tab-size", "", inside)).toMatchObject({ value: 2, origin: at(USER_FILE) });
  expect(setting("defaults.minimal", "--no-minimal", inside)).toMatchObject({
    value: false,
    origin: "command line",
  });
  expect(setting("defaults.context", "--no-config", inside)).toMatchObject({ value: 3, origin: "built in" });
  expect(dog("config", inside).out).toMatch(/^defaults\.context +5 +.*\.diffdog\.json$/m);
});

test.each(["UTF-8 with a mark", "UTF-16LE"])("a settings file may be %s, with comments", (form) => {
  put(".diffdog.json", SAVED_FORMS[form]('// mine\r\n{"defaults": {"ignore-lines": "é",},}\r\n'));
  expect(setting("defaults.ignore-lines").value).toEqual(["é"]);
});

test.each([
  ['{"colours": {}}', ": colours: unknown key; did you mean colors?"],
  ['{"ignore-case": true}', ': ignore-case: unknown key; it belongs under "defaults"'],
  ['{"defaults": {"ignoreCase": true}}', ": defaults.ignoreCase: unknown key; did you mean ignore-case?"],
  ['{"defaults": {"output": "x"}}', ": defaults.output: --output can be given only on the command line"],
  ['{"defaults": {"minimal": "yes"}}', ": defaults.minimal: must be true or false"],
  ['{"defaults": {"tab-size": 0}}', ': defaults.tab-size: "0" is not a whole number from 1 to 64'],
  ['{"colors": {"added": "pink"}}', ': colors.added: must be like "bold yellow on #303030"'],
  ['{"fallbackEncoding": "x"}', ': fallbackEncoding: unknown encoding "x"'],
  ['{"version": 2}', ": settings of version 2 need a newer diffdog"],
  ["[]", ": the settings: must be an object"],
  ['{\n"a" 1}', ":2:5: not valid JSON: colon expected"],
])("%s is refused", (content, message) => {
  put(".diffdog.json", content);
  expect(dog("config")).toMatchObject(trouble(at(".diffdog.json") + message));
  expect(dog("config --no-config").status).toBe(0);
});
