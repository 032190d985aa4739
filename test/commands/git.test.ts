import { chmodSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { delimiter } from "node:path";
import { describe, expect, test } from "@jest/globals";
import { needing } from "../support/needs.ts";
import { at, bytesOf, DIFFDOG, dog, must, put, textOf, tool, trouble } from "../support/sandbox.ts";
import { inTerminal } from "../support/terminal.ts";
import { SAVED_FORMS } from "../support/texts.ts";

const withGit = needing("git");
const wide = SAVED_FORMS["UTF-16LE"];
const IN_REPO = { cwd: "repo" };
const EXTERNAL = `diff.external="${process.execPath}" "${DIFFDOG}" git diff`.replaceAll("\\", "/");
const git = (...args) => must("git", args, IN_REPO).out;
const tryGit = (...args) => tool("git", args, IN_REPO);

function commit(files) {
  for (const [name, content] of Object.entries(files)) put(`repo/${name}`, content);
  git("add", "-A");
  git("commit", "--allow-empty", "-m", "change");
}

function repository(files = {}) {
  put(".gitconfig", "[user]\n\tname = t\n\temail = t@example.org\n");
  must("git", ["init", "-b", "main", "repo"]);
  commit(files);
}

/** `main` and `side` have each changed `name`, and diffdog is installed. */
function branches(name, ours, base, theirs) {
  repository(base === undefined ? {} : { [name]: base });
  dog("git install", IN_REPO);
  git("checkout", "-b", "side");
  commit({ [name]: theirs });
  git("checkout", "main");
  commit({ [name]: ours });
}

const document = (first, last) => `<r>\n  <a>${first}</a>\n  <b/>\n  <c>${last}</c>\n</r>\n`;

test("git alone names its commands", () => {
  expect(dog("git instal")).toMatchObject(
    trouble('"git" must be followed by install, diff, merge or textconv'),
  );
});

describe("git install", () => {
  withGit("is repeatable, keeps the user's own choices, and --undo restores every byte", () => {
    repository();
    git("config", "diff.tool", "meld");
    put("repo/.git/info/attributes", "*.svg -merge");
    const state = () => [textOf("repo/.git/config"), textOf("repo/.git/info/attributes")];
    const before = state();
    expect(dog("git install", IN_REPO).out).toContain("Kept diff.tool = meld\nSet merge.tool = diffdog\n");
    const installed = state();
    dog("git install", IN_REPO);
    expect(state()).toEqual(installed);
    expect(git("check-attr", "merge", "a.resx", "a.svg")).toBe(
      "a.resx: merge: diffdog\na.svg: merge: unset\n",
    );
    dog("git install --undo", IN_REPO);
    expect(state()).toEqual(before);
  });

  withGit("--global needs no repository, and uses the chosen file of attributes", () => {
    repository();
    git("config", "--global", "core.attributesFile", "~/own/attributes");
    expect(dog("git install --global").status).toBe(0);
    expect(git("check-attr", "diff", "a.xml")).toBe("a.xml: diff: diffdog\n");
    expect(textOf("own/attributes")).toContain("*.xml");
    dog("git install --global --undo");
    expect(textOf(".gitconfig") + textOf("own/attributes")).not.toContain("diffdog");
  });

  withGit("outside a repository is trouble", () => {
    expect(dog("git install")).toMatchObject({
      status: 2,
      out: "",
      err: expect.stringMatching(/^diffdog: git: .*\n$/),
    });
  });

  needing("git", "posix")("uses the bare name where the PATH leads to it", () => {
    repository();
    mkdirSync(at("bin"));
    symlinkSync(DIFFDOG, at("bin/diffdog"));
    dog("git install", { ...IN_REPO, env: { PATH: at("bin") + delimiter + process.env.PATH } });
    expect(git("config", "diff.diffdog.textconv")).toBe("diffdog git textconv --\n");
  });
});

describe("the merge driver", () => {
  withGit("merges UTF-16, which Git cannot, under a name that needs quoting", () => {
    const name = "-it's $HOME.xml";
    branches(name, wide(document(2, 1)), wide(document(1, 1)), wide(document(1, 3)));
    git("merge", "side", "-m", "merge");
    expect(bytesOf(`repo/${name}`)).toEqual(wide(document(2, 3)));
  });

  withGit("takes the marker size and the style from Git", () => {
    branches("a.xml", document(2, 1), document(1, 1), document(3, 1));
    put("repo/.gitattributes", "*.xml conflict-marker-size=9\n");
    expect(tryGit("-c", "merge.conflictStyle=diff3", "merge", "side").status).toBe(1);
    expect(textOf("repo/a.xml")).toMatch(/^<{9} (ours|HEAD)\n {2}<a>2<\/a>\n\|{9} /m);
  });

  withGit("leaves markers even if diffdog cannot start", () => {
    branches("a.xml", document(2, 1), document(1, 1), document(3, 1));
    put("repo/.diffdog.json", "{");
    expect(tryGit("merge", "side").status).toBe(1);
    expect(textOf("repo/a.xml")).toMatch(/<<<<<<< ours\n.*2.*\n=======\n.*3/);
  });

  test.each([
    ["a character is lacking", "a.txt", SAVED_FORMS["windows-1252"]("é\n1\n"), "é\n1\n", "é\n漢\n"],
    ["the content is binary", "a.txt", "\0a\n", "\0b\n", "\0c\n"],
    ["the path says binary", "a.png", "X\n1\nb\n", "a\n1\nb\n", "a\n1\nY\n"],
  ])("leaves both sides whole between markers if %s", (_, path, ours, base, theirs) => {
    const { status } = dog(
      `git merge -- ${put("O", base)} ${put("A", ours)} ${put("B", theirs)} 3 ${path} %S %X %Y`,
    );
    const expected = ["<<< ours\n", ours, "===\n", theirs, ">>> theirs\n"].map((part) => Buffer.from(part));
    expect([status, bytesOf("A")]).toEqual([1, Buffer.concat(expected)]);
  });

  test("takes the labels that newer Git gives", () => {
    dog(`git merge -- ${put("O", "b\n")} ${put("A", "x\n")} ${put("B", "y\n")} 3 a.txt old HEAD side`);
    expect(textOf("A")).toBe("<<< HEAD\nx\n===\ny\n>>> side\n");
  });
});

describe("the tools", () => {
  withGit("mergetool resolves what it can", () => {
    branches("a.txt", wide("X\n1\nb\n"), wide("a\n1\nb\n"), wide("a\n1\nY\n"));
    expect(tryGit("merge", "side").status).toBe(1);
    git("mergetool", "-y");
    expect([git("ls-files", "-u"), bytesOf("repo/a.txt")]).toEqual(["", wide("X\n1\nY\n")]);
  });

  withGit("mergetool leaves a file that both sides added unresolved", () => {
    branches("a.txt", "X\n", undefined, "Y\n");
    tryGit("merge", "side");
    expect(tryGit("mergetool", "-y")).toMatchObject({
      status: 1,
      err: expect.not.stringContaining("diffdog:"),
    });
    expect([git("ls-files", "-u"), textOf("repo/a.txt")]).toEqual([
      expect.stringContaining("a.txt"),
      expect.stringContaining("<<<<<<<"),
    ]);
  });

  withGit("difftool names the file as the repository does", () => {
    branches("a.txt", "X\n", "a\n", "Y\n");
    expect(git("difftool", "-y", "main", "side")).toBe("--- a/a.txt\n+++ b/a.txt\n@@ -1 +1 @@\n-X\n+Y\n");
  });
});

describe("the external diff", () => {
  needing("git", "posix")("is a patch for added, removed, renamed and oddly named text files", () => {
    const long = "one\ntwo\nthree\nfour\nfive\n";
    const odd = (content) =>
      Object.fromEntries(["-i", "-", "--help", "a b", "tab\there"].map((name) => [name, content]));
    repository({ ...odd("a\n"), gone: "x\n", old: long, script: "s\n" });
    git("rm", "gone", "old");
    chmodSync(at("repo/script"), 0o755);
    commit({ ...odd("b\n"), added: "y\n", empty: "", new: `${long}six\n` });
    const patch = git("-c", EXTERNAL, "diff", "-M", "HEAD~", "HEAD");
    expect(patch).toContain("rename from old\n");
    git("checkout", "HEAD~");
    must("git", ["apply", "--index"], { ...IN_REPO, input: patch });
    expect(git("diff", "--stat", "main")).toBe("");
  });

  test("reports an unmerged path, whatever it is called", () => {
    expect(dog(`git diff ${put("-y", "")}`)).toMatchObject({ status: 0, out: "* Unmerged path -y\n" });
  });

  withGit("says so when the options hide every difference", () => {
    repository({ a: "a\n" });
    put("repo/a", "A\n");
    expect(git("-c", `${EXTERNAL} -i`, "diff")).toBe("diff --git a/a b/a\nNo differences that count\n");
  });

  needing("git", "tmux")("is in colour behind Git's pager, and starts none of its own", async () => {
    repository({ a: "a\n" });
    put("repo/a", "b\n".repeat(40));
    const command = `cd repo; PAGER='touch ../paged' git -c '${EXTERNAL}' --no-pager diff; GIT_PAGER='tee ../seen' git -c '${EXTERNAL}' diff`;
    await inTerminal(command, ({ finished }) => finished());
    expect(existsSync(at("paged"))).toBe(false);
    expect(textOf("seen")).toContain("difference 1");
    expect(textOf("seen")).toContain("\x1b[");
  });
});

describe("textconv", () => {
  test("gives text as UTF-8, and a fingerprint of binary content", () => {
    expect(dog(`git textconv ${put("a", wide("é\r\nb"))}`).out).toBe("é\r\nb");
    expect(dog(`git textconv ${put("a", "\0")}`).out).toMatch(/^Binary content, 1 byte, SHA-256 6e340b9c/);
  });

  test("pretty-prints XML, and passes on what is not well-formed", () => {
    expect(dog(`git textconv ${put("a.xml", wide("<r><a>é</a></r>"))}`).out).toBe("<r>\n  <a>é</a>\n</r>\n");
    expect(dog(`git textconv ${put("a.xml", "<r><a>")}`)).toMatchObject({
      status: 0,
      out: "<r><a>",
      err: "",
    });
  });

  withGit("lets git diff show a change in UTF-16", () => {
    branches("a.xml", wide(document(2, 1)), wide(document(1, 1)), wide(document(1, 3)));
    expect(git("diff", "main~", "main")).toContain("-  <a>1</a>\n+  <a>2</a>\n");
  });
});

withGit("git merge combines what both sides added at one place in XML", () => {
  const strings = (...names) =>
    `<resources>\n${names.map((name) => `  <string name="${name}">text</string>\n`).join("")}</resources>\n`;
  branches("strings.xml", strings("a", "ours"), strings("a"), strings("a", "theirs"));
  git("merge", "side");
  expect(textOf("repo/strings.xml")).toBe(strings("a", "ours", "theirs"));
});

needing("git", "posix")("git difftool --dir-diff sees through the links to the working tree", () => {
  repository({ "a.xml": "<r><a/></r>", "b.txt": "one\n" });
  dog("git install", IN_REPO);
  put("repo/a.xml", "<r>\n  <a/>\n</r>\n");
  put("repo/b.txt", "two\n");
  const { out } = tryGit("difftool", "--dir-diff", "--tool", "diffdog");
  expect(out).toMatch(/b\.txt[^]*1 difference: 1 changed; 1 equal/);
});
