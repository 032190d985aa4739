import { chmodSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "@jest/globals";
import { needing } from "../../support/needs.ts";
import { at, bytesOf, dog, must, put, trouble } from "../../support/sandbox.ts";
import { entriesOfZip, found, putTree, putZip, swapped, treeAt, zipOf } from "../../support/trees.ts";
import { putDocument } from "../../support/word/package.ts";

const FILES = { "z.txt": "1\n", "d/x.xml": "<r><a/></r>", "a.txt": "2\n" };
const textsIn = async (bytes) =>
  (await entriesOfZip(bytes)).map(([name, content]) => [name, content.toString()]);
const CENTRAL_RECORD = "PK\x01\x02";

/** Changes a field of the first entry's record in the central directory. */
function withField(bytes, offset, write) {
  write(bytes.subarray(bytes.indexOf(CENTRAL_RECORD) + offset));
  return bytes;
}

test("an archive is a directory, whatever its order, compression, directory entries or ZIP64", async () => {
  await putZip("a.zip", FILES);
  await putZip(
    "b.jar",
    { "d/": "", "d/x.xml": "<r>\n<a/></r>", "a.txt": "2\n", "z.txt": "9\n" },
    { compress: false, forceZip64Format: true },
  );
  expect(found("a.zip b.jar")).toEqual({ "z.txt": "changed" });
  expect(dog(["a.zip", putTree("plain", FILES), "--mode", "quick"]).status).toBe(0);
  expect(dog("a.zip/d plain/d").status).toBe(0);
});

test("a Word document is an archive only as an operand of dirs", async () => {
  await putDocument("l/a.docx", ["One."]);
  await putDocument("r/a.docx", ["Two."]);
  expect(found("dirs l/a.docx r/a.docx")).toEqual({ "word/document.xml": "changed" });
  expect(found("l r --archives")).toEqual({ "a.docx": "changed" });
  expect(JSON.parse(dog("l/a.docx r/a.docx --format json").out).kind).not.toBe("dirs");
});

test("--archives looks into archives in trees and in archives, and their files are operands", async () => {
  for (const side of "lr")
    await putZip(`${side}/a.zip`, { "lib/b.jar": await zipOf({ "d/x.txt": `${side}\n`, y: "" }) });
  expect(found("l r")).toEqual({ "a.zip": "changed" });
  for (const flags of ["--archives", "--archives --include x.*"])
    expect(found(`l r ${flags}`)).toEqual({ "a.zip/lib/b.jar/d/x.txt": "changed" });
  expect(found("l r --archives -x *.jar")).toEqual({});
  expect(dog("l/a.zip/lib/b.jar/d/x.txt r/a.zip/lib/b.jar/d/x.txt").out).toContain("-l\n+r\n");
  expect(dog("l/a.zip/absent r/a.zip/lib/b.jar/d/x.txt")).toMatchObject(
    trouble("l/a.zip/absent: no such entry in the archive"),
  );
  expect(dog("-N l/a.zip/absent r/a.zip/lib/b.jar/d/x.txt").out).toContain("--- /dev/null\n");
});

test.each([
  ["UTF-8 without the flag", "d/\xc3\xa9", "d/é"],
  ["the old code page", "d/\x82x", "d/éx"],
  ["backslashes", "d\\ab", "d/ab"],
])("names in %s", async (_, written, meant) => {
  const bytes = swapped(await zipOf({ "d/__": "1" }), "d/__", written);
  put(
    "a.zip",
    withField(bytes, 8, (flags) => flags.writeUInt16LE(0)),
  );
  expect(dog(["a.zip", putTree("plain", { [meant]: "1" })])).toMatchObject({ status: 0, err: "" });
});

test.each([
  ["cut off", (bytes) => bytes.subarray(0, -30), "bad.zip: not a ZIP archive, or one that is cut off"],
  [
    "miscounted",
    (bytes) => bytes.fill(0, bytes.length - 14, bytes.length - 10),
    "bad.zip: damaged: it has more entries than it says",
  ],
  ["empty", () => "", "bad.zip: not a ZIP archive, or one that is cut off"],
  [
    "encrypted",
    (bytes) => withField(bytes, 8, (flags) => (flags[0] |= 1)),
    "bad.zip: the archive is encrypted",
  ],
  [
    "pointing up",
    (bytes) => swapped(bytes, "dd/a", "../a"),
    'bad.zip: the entry "../a" points outside the archive',
  ],
  [
    "pointing up with a backslash",
    (bytes) => swapped(bytes, "dd/a", "..\\a"),
    'bad.zip: the entry "../a" points outside the archive',
  ],
  [
    "absolute",
    (bytes) => swapped(bytes, "dd/a", "/d/a"),
    'bad.zip: the entry "/d/a" points outside the archive',
  ],
  [
    "too large",
    (bytes) => withField(bytes, 24, (size) => size.writeUInt32LE(2 ** 31)),
    "bad.zip: inflates past the limit of 1 GiB and 100 times its size",
  ],
])("an archive that is %s is refused, even against itself", async (_, damage, message) => {
  put("bad.zip", damage(await zipOf({ "dd/a": "content" })));
  expect(dog("bad.zip bad.zip --mode size")).toMatchObject(trouble(message));
  await putZip("l/bad.zip", {});
  put("r/bad.zip", bytesOf("bad.zip"));
  expect(dog("l r --archives")).toMatchObject({ status: 2, err: `diffdog: r/${message}\n` });
});

test.each(
  [100, 3_000_000].flatMap((size) => [
    [
      size,
      "a wrong checksum",
      (bytes) => withField(bytes, 16, (crc) => crc[0]++),
      "damaged: the checksum is wrong",
    ],
    [
      size,
      "a size that is too small",
      (bytes) => withField(bytes, 24, (field) => field.writeUInt32LE(size / 2)),
      "damaged: it inflates past its declared size",
    ],
    [
      size,
      "an unknown method",
      (bytes) => withField(bytes, 10, (method) => method.writeUInt16LE(14)),
      "compression method 14 is not supported",
    ],
  ]),
)("an entry of %d bytes with %s is never equal", async (size, _, damage, cause) => {
  const files = { a: "x".repeat(size), b: "" };
  put("bad.zip", damage(await zipOf(files)));
  expect(dog(["bad.zip", putTree("plain", files)])).toMatchObject({
    status: 2,
    err: `diffdog: bad.zip/a: ${cause}\n`,
  });
});

test("a name that is stored twice is trouble, and the rest is compared", async () => {
  put("a.zip", swapped(await zipOf({ name1: "1", name2: "2", z: "1" }), "name2", "name1"));
  expect(found(["a.zip", putTree("plain", { name1: "1", z: "2" })])).toEqual({
    name1: "a.zip/name1: the archive has this name more than once",
    z: "changed",
  });
});

test("archives inside each other are limited", async () => {
  for (const side of "lr") {
    let bytes = Buffer.from(side);
    for (let level = 0; level < 10; level++) bytes = await zipOf({ "a.zip": bytes });
    put(`${side}.zip`, bytes);
  }
  expect(dog("l.zip r.zip --archives")).toMatchObject({
    status: 2,
    err: expect.stringContaining("limit of 8 archives"),
  });
});

test.each([{}, { forceZip64Format: true }])(
  "copying into an archive keeps the other entries' bytes and order %j",
  async (options) => {
    const before = await zipOf(FILES, { comment: "a comment", fileComment: "a note", ...options });
    put("a.zip", before);
    putTree("plain", { ...FILES, "d/x.xml": "<new/>", "more/é": "3" });
    expect(dog("plain a.zip --merge left-to-right --apply --backup").status).toBe(0);
    expect(await textsIn(bytesOf("a.zip"))).toEqual([
      ["z.txt", "1\n"],
      ["d/x.xml", "<new/>"],
      ["a.txt", "2\n"],
      ["d/x.xml.bak", "<r><a/></r>"],
      ["more/", ""],
      ["more/é", "3"],
    ]);
    const firstEntry = before.subarray(0, before.indexOf("PK\x03\x04", 1));
    expect(bytesOf("a.zip").subarray(0, firstEntry.length)).toEqual(firstEntry);
    expect(bytesOf("a.zip").toString("latin1")).toMatch(/a note.*a comment$/s);
    expect(readdirSync(at())).toEqual(["a.zip", "plain"]);
  },
);

needing(
  "zip",
  "unzip",
  "posix",
)("Info-ZIP's streamed entries and links survive, and it accepts the result", () => {
  putTree("plain", FILES);
  symlinkSync("z.txt", at("plain/link"));
  put("a.zip", must("zip", ["-qry", "-", "."], { cwd: "plain" }).bytes);
  chmodSync(at("a.zip"), 0o640);
  expect(dog("plain a.zip").status).toBe(0);
  symlinkSync("a.txt", at("plain/another"));
  put("plain/a.txt", "new\n");
  expect(dog("plain a.zip --merge left-to-right --apply").status).toBe(0);
  must("unzip", ["-q", "a.zip", "-d", "out"]);
  expect([treeAt("out"), statSync(at("a.zip")).mode & 0o777]).toEqual([treeAt("plain"), 0o640]);
});

test("an archive of more than 65,535 entries is read and rewritten", async () => {
  const many = Object.fromEntries(Array.from({ length: 66_000 }, (_, index) => [`d/${index}/`, ""]));
  await putZip("a.zip", many);
  expect(
    dog([putTree("plain", { new: "1" }), "a.zip", "--merge", "left-to-right", "--apply", "-x", "d"]).status,
  ).toBe(0);
  expect([dog("plain/new a.zip/new").status, dog("a.zip/d/65999 a.zip/d/0").status]).toEqual([0, 0]);
});

test("a merge reaches into archives inside archives", async () => {
  for (const side of "lr")
    await putZip(`${side}/a.zip`, {
      "1.jar": await zipOf({ x: side }),
      "2.jar": await zipOf({ y: side }),
      z: side,
    });
  expect(dog("l r --archives --merge left-to-right --apply")).toMatchObject({ status: 0, err: "" });
  const [[, first], [, second], [, z]] = await entriesOfZip(bytesOf("r/a.zip"));
  expect([await textsIn(first), await textsIn(second), z.toString()]).toEqual([
    [["x", "l"]],
    [["y", "l"]],
    "l",
  ]);
});

test("one file is merged onto an entry, and only --apply may change the archive", async () => {
  await putZip("a.zip", { first: "", "d/x.txt": "1\n2\n3\n", last: "" });
  const merge = `${put("x.txt", "one\n2\nthree\n")} a.zip/d/x.txt --merge left-to-right --only 1`;
  expect(dog(merge).out).toBe("one\n2\n3\n");
  expect(dog(`${merge} -o a.zip`)).toMatchObject(
    trouble("a.zip: -o would overwrite an operand; choose another file"),
  );
  expect(dog(`${merge} --apply --backup`)).toMatchObject({ status: 0, err: "" });
  expect(await textsIn(bytesOf("a.zip"))).toEqual([
    ["first", ""],
    ["d/x.txt", "one\n2\n3\n"],
    ["last", ""],
    ["d/x.txt.bak", "1\n2\n3\n"],
  ]);
});

test("a read-only archive is left as it is, and no copy is claimed", async () => {
  const before = bytesOf(await putZip("a.zip", { x: "old" }));
  chmodSync(at("a.zip"), 0o444);
  const { status, out, err } = dog([
    putTree("plain", { x: "new" }),
    "a.zip",
    "--merge",
    "left-to-right",
    "--apply",
  ]);
  expect([status, err, bytesOf("a.zip")]).toEqual([2, "diffdog: a.zip: the file is read-only\n", before]);
  expect(out).toContain("nothing done, 1 failed");
});
