// Runs the examples of the README and the docs in a shell, on files made up for the names that they use.
import { cpSync, existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "@jest/globals";
import { needing } from "./support/needs.ts";
import { putSample } from "./support/samples.ts";
import { at, DIFFDOG, must, put, ROOT, tool } from "./support/sandbox.ts";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const textOfPage = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page, language = "\\w*") =>
  Array.from(
    textOfPage(page).matchAll(
      new RegExp(`^\`\`\`(${language})\\n([^]*?)^\`\`\`|^\`\`\`.*\\n[^]*?^\`\`\``, "gm"),
    ),
  ).flatMap(([, , body]) => body ?? []);

/** These need a server or a person. */
const NOT_RUN = /:\/\/|odbc:|--interactive|--watch/;
const WRITTEN = /(?:>|-o|--save|--snapshot|--redline|--undo-script) \S+/g;
const FILE_OR_DIRECTORY = /(?<=[ '])(?:[\w.-]+\.[a-z]+|old|new|laptop|stick|release-2\/|@\w+)(?=[ '/]|$)/g;

/** Two samples would declare one element twice. */
const EMPTY_SCHEMA = '<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:other"/>';

const EXAMPLES = PAGES.flatMap((page) =>
  blocksOf(page).flatMap((block) => {
    const lines = block.match(/^(\$ )?diffdog .*/gm)?.filter((line) => !NOT_RUN.test(line));
    return lines?.length ? [[page, lines.map((line) => line.replace(/^\$ | +#.*/g, "")), block]] : [];
  }),
);

function inShell(line) {
  return tool("sh", ["-c", `diffdog() { "${process.execPath}" "${DIFFDOG}" "$@"; }\n${line}`]);
}

needing("posix", "git", "sqlite3").each(EXAMPLES)("%s: %j", async (_, lines, block) => {
  cpSync(join(ROOT, "examples"), at("examples"), { recursive: true });
  must("git", ["init"]);
  put("migrations/.keep", "");
  const sources = Object.fromEntries(["dev", "test", "live"].map((name) => [name, `${name}.db`]));
  put(".diffdog.json", JSON.stringify({ sources }));
  for (const line of lines) {
    if (line.includes("spdx.xsd")) put("spdx.xsd", EMPTY_SCHEMA);
    for (const word of line.replace(WRITTEN, "").match(FILE_OR_DIRECTORY) ?? []) {
      const name = word.replace(/^@(.*)/, "$1.db");
      if (!existsSync(at(name))) await putSample(name);
    }
    const { status, out, err } = inShell(line);
    expect([line, status === 2 ? err : "ran"]).toEqual([line, "ran"]);
    if (block.startsWith(`$ ${line}\n`) && line.includes("examples/"))
      expect(`$ ${line}\n${out}`).toBe(block);
  }
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const anchorsOf = (target) =>
    textOfPage(target)
      .match(/(?<=^#+ ).*/gm)
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  const links = Array.from(
    textOfPage(page)
      .replace(/`.*?`/g, "")
      .matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g),
  );
  const broken = links.filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

needing("posix")("the library's examples run", async () => {
  const [program, reporter] = blocksOf("docs/library.md", "js");
  for (const name of ["old.xml", "new.xml"]) await putSample(name);
  put("use.mjs", program.replace('"diffdog"', JSON.stringify(join(ROOT, "dist/index.js"))));
  expect(must(process.execPath, ["use.mjs"]).out).toMatch(/^changed \/shop\/item/);
  expect(inShell(`diffdog old.xml new.xml --reporter ${put("mine.mjs", reporter)}`).out).toMatch(
    /^changed\t\/shop/,
  );
});

needing("posix", "git")("the pre-commit hook refuses a breaking change and no other", async () => {
  must("git", ["init"]);
  const schema = readFileSync(at(await putSample("order.xsd")), "utf8");
  const commit = (content) => {
    must("git", ["add", put("order.xsd", content)]);
    return tool("git", ["-c", "user.name=t", "-c", "user.email=t@example.org", "commit", "-m", "change"])
      .status;
  };
  commit(schema);
  const hook = blocksOf("docs/ci.md", "sh")[0].replace(" diffdog ", ` "${process.execPath}" "${DIFFDOG}" `);
  must("chmod", ["+x", put(".git/hooks/pre-commit", hook)]);
  const withAttribute = (use) =>
    schema.replace("</xs:complexType>", `<xs:attribute name="more" use="${use}"/>$&`);
  expect([commit(withAttribute("required")), commit(withAttribute("optional"))]).toEqual([1, 0]);
});
