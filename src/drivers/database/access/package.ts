// mdb-reader opens, decrypts and decodes. Its public side shows no indexes, rounds times, and spoils a
// negative currency or a GUID that is read twice, so its own modules are used and its version is pinned.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

/** Where the fields of a page are, in one version of the file format. */
export interface Format {
  pageSize: number;
  textEncoding: "unknown" | "ucs-2";
  dataPage: { recordCountOffset: number };
  tableDefinitionPage: Record<
    | "columnCountOffset"
    | "variableColumnCountOffset"
    | "logicalIndexCountOffset"
    | "realIndexCountOffset"
    | "realIndexStartOffset"
    | "realIndexEntrySize"
    | "usageMapOffset",
    number
  > & {
    columnsDefinition: Record<
      "indexOffset" | "variableIndexOffset" | "flagsOffset" | "fixedIndexOffset" | "sizeOffset" | "entrySize",
      number
    >;
  };
}

export interface Pages {
  format: Format;
  getPage(page: number): Buffer;
  /** A pointer has the page in its upper three bytes, and the row in its lowest. */
  findPageRow(pointer: number): Buffer;
}

export interface Package {
  Database: new (file: Buffer, password: string) => Pages;
  findMapPages: (map: Buffer, pages: Pages) => number[];
  readFieldValue: (bytes: Buffer, column: { type: string; scale?: number }, pages: Pages) => unknown;
  uncompressText: (bytes: Buffer, format: Format) => string;
}

const MODULES = ["Database.js", "usage-map.js", "data/index.js", "unicodeCompression.js"];

export async function loadPackage(): Promise<Package> {
  const entry = pathToFileURL(createRequire(import.meta.url).resolve("mdb-reader"));
  const parts: object[] = [(await import(entry.href)) as object];
  for (const path of MODULES) parts.push((await import(new URL(path, entry).href)) as object);
  return Object.assign({}, ...parts) as Package;
}
