// Trees and archives to compare, and what is in them afterwards.
import { lstatSync, mkdirSync, readdirSync, readFileSync, readlinkSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import yauzl from "yauzl";
import yazl from "yazl";
import { at, DIFFDOG, dog, put, tool } from "./sandbox.ts";

/** In seconds. An even number, which every storage can keep. */
export const NOON = 1_700_049_600;

export function putAt(name, content, time = NOON) {
  put(name, content);
  utimesSync(at(name), time, time);
  return name;
}

/** `files` goes from path to content. A path that ends in `/` is an empty directory. */
export function putTree(root, files) {
  mkdirSync(at(root), { recursive: true });
  for (const [path, content] of Object.entries(files)) {
    if (path.endsWith("/")) mkdirSync(at(`${root}/${path}`), { recursive: true });
    else putAt(`${root}/${path}`, content);
  }
  return root;
}

export function putTrees(left, right) {
  return [putTree("l", left), putTree("r", right)];
}

/** The reverse of `putTree`. A link is `-> target`. */
export function treeAt(root, directory = "") {
  const names = readdirSync(join(at(root), directory));
  if (names.length === 0) return directory ? { [directory]: "" } : {};
  const entries = names.map((name) => {
    const path = join(at(root), directory, name);
    const stats = lstatSync(path);
    if (stats.isDirectory()) return treeAt(root, `${directory}${name}/`);
    return { [directory + name]: stats.isFile() ? readFileSync(path, "utf8") : `-> ${readlinkSync(path)}` };
  });
  return Object.assign({}, ...entries);
}

/** Made by yazl, which shares no code with our writer. */
export function zipOf(files, options = {}) {
  const zip = new yazl.ZipFile();
  const each = { mtime: new Date(NOON * 1000), ...options };
  for (const [path, content] of Object.entries(files)) {
    if (path.endsWith("/")) zip.addEmptyDirectory(path, { mtime: each.mtime });
    else zip.addBuffer(Buffer.from(content), path, each);
  }
  zip.end({ forceZip64Format: options.forceZip64Format, comment: options.comment });
  return buffer(zip.outputStream);
}

export async function putZip(name, files, options) {
  return put(name, await zipOf(files, options));
}

/** Swaps bytes for as many others, to make the archives that yazl will not. */
export function swapped(bytes, from, to) {
  return Buffer.from(bytes.toString("latin1").replaceAll(from, to), "latin1");
}

/** Each entry's name and bytes, in the archive's order. */
export async function entriesOfZip(bytes) {
  const zip = await yauzl.fromBufferPromise(bytes);
  const entries = [];
  for await (const entry of zip.eachEntry())
    entries.push([entry.fileName, await buffer(await zip.openReadStreamPromise(entry))]);
  return entries;
}

export function differencesIn({ out, err }) {
  if (out === "") throw new Error(err);
  return Object.fromEntries(
    JSON.parse(out).differences.map(({ path, type, reason }) => [path, reason ?? type]),
  );
}

/** From the path of each difference to its type, or to its reason if it has one. */
export function found(args, options) {
  return differencesIn(
    dog([...(typeof args === "string" ? args.split(" ") : args), "--format", "json"], options),
  );
}

/** Root may read anything, unless it gives that right up. */
export function dogAsUser(args) {
  const asUser =
    process.getuid() === 0 ? ["setpriv", "--bounding-set", "-dac_override,-dac_read_search"] : ["env"];
  return tool(asUser[0], [...asUser.slice(1), process.execPath, DIFFDOG, ...args.split(" ")]);
}

/** `count` files named by number in `directory`, in the form that `putTree` takes. */
export function numbered(count, directory = "", content = "x") {
  return Object.fromEntries(Array.from({ length: count }, (_, index) => [`${directory}${index}`, content]));
}

/** Every entry with its mode and, to the millisecond, its time. */
export function detailsAt(root) {
  return readdirSync(at(root), { recursive: true })
    .sort()
    .map((path) => {
      const { mode, mtimeMs } = lstatSync(join(at(root), path));
      return `${path} ${mode.toString(8)} ${Math.round(mtimeMs)}`;
    });
}
