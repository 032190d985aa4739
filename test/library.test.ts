import { expect, test } from "@jest/globals";
import { compare, DiffdogError, merge, plan, render } from "../dist/index.js";
import { needing } from "./support/needs.ts";
import { at, dog, must, put, reportOf, textOf, trouble } from "./support/sandbox.ts";

const file = (name, content) => ({ name, content });
const text = ({ content }) => Buffer.from(content).toString();

test("compare gives what the command line prints, for paths and for content", async () => {
  const [left, right] = ['<r a="1" b="1"/>', '<r a="2" b="2"/>'];
  const report = await compare(file("l.xml", left), file("r.xml", right), { flags: { ignore: ["//@b"] } });
  expect(report).toEqual(reportOf([put("l.xml", left), put("r.xml", right), "--ignore", "//@b"]));
  expect((await compare(at("l.xml"), at("l.xml"), { command: "xml" })).equal).toBe(true);
});

test("render, merge and plan give their products, and change no operand", async () => {
  const [left, base, right] = ["X\nb\nc\n", "a\nb\nc\n", "a\nb\nY\n"].map((each) => file("f", each));
  expect(await render(left, base, "summary")).toContain("1 difference");
  const merged = await merge(left, base, right);
  expect([text(merged), merged.complete]).toEqual(["X\nb\nY\n", true]);
  expect((await merge(left, base, file("f", "Z\n"))).complete).toBe(false);

  const planned = await plan(left, at(put("r", right.content)), "left-to-right", { flags: { only: 1 } });
  expect([text(planned), textOf("r")]).toEqual(["X\nb\nY\n", right.content]);
  await expect(plan(left, at("r"), "left-to-right", { flags: { apply: true } })).rejects.toThrow(
    "does not take --apply",
  );
});

test("trouble is an error that names the operand", async () => {
  const failing = compare(file("in/bad.xml", "<a>"), file("good.xml", "<a/>"), { command: "xml" });
  await expect(failing).rejects.toThrow(
    new DiffdogError("in/bad.xml:1:4: the file ends before <a> is closed"),
  );
});

test("progress is told", async () => {
  for (const side of "lr") put(`${side}/sub/f`, side);
  const told = [];
  await compare(at("l"), at("r"), { onProgress: (line) => told.push(line) });
  expect(told[0]).toMatch(/^Comparing entry/);
});

needing("posix")("a signal stops work that would never end", async () => {
  must("mkfifo", ["pipe"]);
  await expect(
    compare(at("pipe"), at(put("r", "")), { signal: AbortSignal.timeout(300) }),
  ).rejects.toMatchObject({
    name: "TimeoutError",
  });
});

test("--reporter hands the report to a module of the user's", () => {
  const line = `${put("l", "a\n")} ${put("r", "b\n")} --reporter`;
  put(
    "own.mjs",
    "export default async ({ differences }) => differences.map(({ id, type }) => `${id} ${type}\\n`);",
  );
  expect(dog(`${line} own.mjs`)).toMatchObject({ status: 1, out: "1 changed\n" });
  put("bad.cjs", "module.exports = () => { throw new Error('no'); };");
  expect(dog(`${line} bad.cjs`)).toMatchObject(trouble("bad.cjs: no"));
});
