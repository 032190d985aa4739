// The contract of a storage. Every driver runs all of it that its abilities allow.
import { readdirSync } from "node:fs";
import { afterEach, describe, expect } from "@jest/globals";
import { chunksOf, streamOfChunks } from "../../src/core/dirs/content.ts";
import { reading } from "../../src/core/dirs/storage.ts";
import { Trouble } from "../../src/core/trouble.ts";
import { LocalStorage } from "../../src/drivers/storage/local/storage.ts";
import { openRemote } from "../../src/drivers/storage/remote/open.ts";
import { ZipStorage } from "../../src/drivers/storage/zip/storage.ts";
import { needing } from "../support/needs.ts";
import { at } from "../support/sandbox.ts";
import { REAL_SERVERS } from "../support/servers.ts";
import { NOON, putTree, putZip } from "../support/trees.ts";

const LARGE = Array.from({ length: 200_000 }, (_, index) => `line ${index}\n`).join("");
const ODD_NAME = "50% #1 & é+日本;.txt";
const FILES = { "a.txt": "one", ".hidden": "", "d/e/large": LARGE, [`d d/${ODD_NAME}`]: "odd", "empty/": "" };

async function remote({ serve, scheme }) {
  const address = await serve(putTree("top", FILES), { user: "me", password: "secret" });
  return openRemote(`${scheme}://me:secret@${address}/`, { timeout: 30, retries: 0, proxies: {} });
}

async function zip() {
  const host = new LocalStorage(at());
  const path = await putZip("top.zip", FILES);
  return ZipStorage.open({ storage: host, path, ...(await host.stat(path)) });
}

const DRIVERS = [
  { name: "local", create: async () => new LocalStorage(at(putTree("top", FILES))), edits: true },
  { name: "ZIP", create: zip, edits: true },
  ...REAL_SERVERS.map((server) => ({
    name: server.name,
    create: () => remote(server),
    needs: server.needs,
  })),
];

describe.each(DRIVERS)("$name", ({ create, edits = false, needs = [] }) => {
  let storage;
  const promises = (name, check, ...more) =>
    needing(...needs, ...more)(name, async () => {
      storage = await create();
      await check();
    });
  afterEach(() => storage?.close());

  const listed = async (path) =>
    Object.fromEntries((await storage.list(path)).map(({ name, kind }) => [name, kind]));
  const read = (path) =>
    reading({ storage, path }, async (stream) => {
      const chunks = [];
      for await (const chunk of chunksOf(stream)) chunks.push(chunk);
      return Buffer.concat(chunks).toString();
    });

  promises("lists names and kinds", async () => {
    expect(await listed("")).toEqual({
      "a.txt": "file",
      ".hidden": "file",
      d: "directory",
      "d d": "directory",
      empty: "directory",
    });
    expect([await listed("d d"), await listed("empty")]).toEqual([{ [ODD_NAME]: "file" }, {}]);
  });

  promises("tells details, and what is not there", async () => {
    expect(await storage.stat("d/e/large")).toMatchObject({
      kind: "file",
      size: LARGE.length,
      modified: NOON * 1000,
    });
    expect([(await storage.stat("")).kind, (await storage.stat("d/e")).kind]).toEqual([
      "directory",
      "directory",
    ]);
    for (const path of ["d/absent", "absent/too", "a.txt/beneath"])
      expect(await storage.stat(path)).toBeUndefined();
    expect((await storage.stat("a.txt")).mode !== undefined).toBe(
      storage.abilities.modes || (edits && process.platform === "win32"),
    );
  });

  promises("reads files, several at once", async () => {
    const paths = ["a.txt", ".hidden", "d/e/large", `d d/${ODD_NAME}`];
    const contents = await Promise.all(paths.map(read));
    expect(paths.filter((path, index) => contents[index] !== FILES[path])).toEqual([]);
  });

  promises("goes on after a file that was left half read, and after closing", async () => {
    await reading({ storage, path: "d/e/large" }, async (stream) => stream.read(Buffer.alloc(10)));
    expect(await read("a.txt")).toBe("one");
    storage.close();
    expect(await read("a.txt")).toBe("one");
  });

  promises("never passes off a failure as emptiness, and names the place without credentials", async () => {
    for (const [path, action] of [
      ["absent", listed],
      ["a.txt", listed],
      ["absent", read],
      ["d/absent", read],
    ]) {
      const error = await action(path).catch((caught) => caught);
      expect(error).toBeInstanceOf(Trouble);
      expect(error.message).toContain(`${storage.nameOf(path)}: `);
      expect(error.message).not.toContain("secret");
    }
  });

  promises("declares whether it can be changed", async () => {
    expect(storage.editor !== undefined).toBe(edits);
  });

  if (!edits) return;
  const like = { kind: "file", modified: (NOON + 61) * 1000, mode: 0o750 };
  const pass = async () => undefined;
  const write = (path, text, check = pass) =>
    storage.editor.writeFile(path, streamOfChunks([Buffer.from(text)]), { like, check });

  promises("writes files and directories with their times and modes", async () => {
    await storage.editor.makeDirectory("new", { ...like, kind: "directory" });
    await write(`new/${ODD_NAME}`, LARGE);
    await write("a.txt", "two");
    await storage.editor.commit();
    expect([await read("a.txt"), (await read(`new/${ODD_NAME}`)) === LARGE, await read(".hidden")]).toEqual([
      "two",
      true,
      "",
    ]);
    const kept = { modified: like.modified, ...(storage.abilities.modes && { mode: like.mode }) };
    expect([await storage.stat("a.txt"), await storage.stat("new")]).toMatchObject([kept, kept]);
  });

  promises(
    "writes links as links",
    async () => {
      expect(storage.abilities.links).toBe(true);
      await storage.editor.writeLink("link", "../elsewhere", {
        like: { ...like, kind: "link" },
        check: pass,
      });
      await storage.editor.commit();
      expect(await storage.stat("link")).toMatchObject({ kind: "link", linkTarget: "../elsewhere" });
    },
    "posix",
  );

  promises("removes files, and directories only once they are empty", async () => {
    await expect(storage.editor.remove("d/e")).rejects.toThrow(/d\/e: .*directory not empty/);
    for (const path of ["d/e/large", "d/e", "empty", "a.txt"]) await storage.editor.remove(path);
    await storage.editor.commit();
    expect([await listed(""), await listed("d")]).toEqual([
      { ".hidden": "file", d: "directory", "d d": "directory" },
      {},
    ]);
  });

  promises("renames, but not onto another entry, and sets details without touching the content", async () => {
    await expect(storage.editor.rename("a.txt", ".hidden")).rejects.toThrow(".hidden: the name is taken");
    await storage.editor.setDetails("d/e/large", like);
    await storage.editor.rename("d/e/large", "d/e/LARGE");
    await storage.editor.rename("d", "D");
    await storage.editor.commit();
    expect([await listed("D/e"), (await read("D/e/LARGE")) === LARGE]).toEqual([{ LARGE: "file" }, true]);
    expect(Object.keys(await listed("")).sort()).toEqual([".hidden", "D", "a.txt", "d d", "empty"]);
    expect(await storage.stat("D/e/LARGE")).toMatchObject({
      modified: like.modified,
      ...(storage.abilities.modes && { mode: like.mode }),
    });
  });

  promises("keeps the old file and no scraps if the source or the last check fails", async () => {
    const before = readdirSync(at(), { recursive: true });
    function* failing() {
      yield Buffer.from(LARGE);
      throw new Trouble("source");
    }
    await expect(
      storage.editor.writeFile("a.txt", streamOfChunks(failing()), { like, check: pass }),
    ).rejects.toThrow("source");
    await expect(write("a.txt", "two", () => Promise.reject(new Trouble("check")))).rejects.toThrow("check");
    await storage.editor.commit();
    expect([await read("a.txt"), readdirSync(at(), { recursive: true })]).toEqual(["one", before]);
  });
});
