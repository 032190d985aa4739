// The one way in which a document can make us read another file.
import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, isAbsolute, parse, relative, resolve, sep } from "node:path";
import { unescape } from "node:querystring";
import type Iconv from "iconv-lite";
import { Trouble } from "../core/trouble.ts";
import type { ExternalLoader } from "../core/xml/syntax/dtd.ts";
import { declaredEncoding } from "../core/xml/syntax/source.ts";
import type { Files } from "../core/xml/validate/schema.ts";
import { statOf } from "../drivers/storage/local/read.ts";
import { attempt } from "../drivers/system-error.ts";

const MOST_BYTES = 64 * 2 ** 20;

/** `file:/a`, `file:///a` and `file://localhost/a`, up to the path. In `file:///C:/a` that begins at the drive. */
const LOCAL_FILE_URL = /^file:(\/\/(localhost)?(?=\/)|\/\/(?=[a-z]:))?(\/(?=[a-z]:))?/i;
/** A single letter is a drive. */
const SCHEME = /^[a-z][a-z\d+.-]+:/i;
const NETWORK_SHARE = /^[\\/]{2}/;

/** Gives nothing for what is remote. Throws `Trouble` for a local file that is missing, special or too large. */
export const loadLocalFile: ExternalLoader = (systemId, relativeTo) => {
  const path = localPath(systemId, resolve(dirname(relativeTo)));
  if (path === undefined) return undefined;
  const name = shortened(path);
  // Opening a pipe would wait for a writer, so the path is examined first.
  const stats = attempt(name, () => statSync(path));
  if (!stats.isFile()) throw new Trouble(`${name}: not a regular file`);
  if (stats.size > MOST_BYTES)
    throw new Trouble(`${name}: over the limit of 64 MiB for a schema or an entity`);
  return {
    name,
    text: decode(
      name,
      attempt(name, () => readFileSync(path)),
    ),
  };
};

export const LOCAL_FILES: Files = {
  load: loadLocalFile,
  absolute: (name) => resolve(name).replaceAll(sep, "/"),
  shown: shortened,
};

/** A reference ought to be a URL, but people and editors also write plain paths, for Windows too. */
function localPath(reference: string, folder: string): string | undefined {
  const written = reference.replace(LOCAL_FILE_URL, "");
  if (SCHEME.test(written)) return undefined;
  const spellings = [written, unescape(written)].map((each) => each.replaceAll("\\", "/"));
  const isElsewhere = (path: string): boolean =>
    NETWORK_SHARE.test(path) && parse(resolve(path)).root !== shareOf(folder);
  if (spellings.some(isElsewhere)) return undefined;
  const paths = spellings.map((each) => resolve(folder, each));
  return paths.find((path) => statOf(path)) ?? paths.at(-1);
}

/** A document that is itself on a network share may name other files there. */
function shareOf(folder: string): string | undefined {
  return NETWORK_SHARE.test(folder) ? parse(folder).root : undefined;
}

/** Relative to the working directory, for a file below it. */
function shortened(path: string): string {
  const fromHere = relative(".", path);
  return fromHere === "" || fromHere.startsWith("..") || isAbsolute(fromHere) ? path : fromHere;
}

/** `readSource` would load its codec in the background, and a loader must answer at once. */
function decode(name: string, bytes: Buffer): string {
  const encoding = encodingOf(bytes);
  if (encoding === "UTF-8" && isUtf8(bytes)) return bytes.toString().replace(/^\ufeff/, "");
  const iconv = createRequire(import.meta.url)("iconv-lite") as typeof Iconv;
  if (!iconv.encodingExists(encoding))
    throw new Trouble(`${name}: the encoding "${String(encoding)}" is not supported`);
  const text = iconv.decode(bytes, encoding);
  const isDamaged = /^utf-?8$/i.test(encoding)
    ? !isUtf8(bytes)
    : !/^utf/i.test(encoding) && text.includes("\ufffd");
  if (isDamaged) throw new Trouble(`${name}: not valid ${encoding}`);
  return text;
}

/** For "UTF-16" and "UTF-32", iconv-lite finds the byte order. */
function encodingOf(bytes: Buffer): string {
  const head = bytes.toString("hex", 0, 4);
  if (/^(fffe0000|0000)/.test(head)) return "UTF-32";
  if (/^(fffe|feff|00|..00)/.test(head)) return "UTF-16";
  const declared = declaredEncoding(bytes);
  return declared === undefined || /^(utf|ucs|unicode)/i.test(declared) ? "UTF-8" : declared;
}
