// The page that defines a table: its columns and indexes. Access 97 has narrower fields than later versions.
import type { Pages } from "./package.ts";

export interface Field {
  name: string;
  /** The code of its type. */
  code: number;
  /** Its bit in a row's mask of nulls. Deleted columns leave gaps. */
  number: number;
  /** Where it starts in a row, if its size is fixed; else it has a `slot` among the row's other values. */
  offset: number | undefined;
  slot: number;
  size: number;
  precision: number;
  scale: number;
  isNumbered: boolean;
  isCalculated: boolean;
}

export interface Index {
  name: string;
  columns: { name: string; descending: boolean }[];
  unique: boolean;
  role: "plain" | "primary" | "relationship";
}

export interface Definition {
  page: number;
  fields: Field[];
  indexes: Index[];
  hasSlots: boolean;
  /** Points at the map of its data pages. */
  pageMap: number;
}

const DEFINITION_PAGE = 2;
const PAGE_HEADER = 8;
const [FIXED, AUTO_NUMBER, CALCULATED, UNIQUE] = [0x01, 0x04, 0xc0, 0x01];
const MOST_INDEXED_COLUMNS = 10;
const NO_COLUMN = 0xffff;
const ROLES = ["plain", "primary", "relationship"] as const;

/** A tree is an index as it is stored; several named indexes may share one. */
const OLD = {
  nameSize: 1,
  tree: { size: 39, columns: 0, flags: 38 },
  index: { size: 20, tree: 4, role: 19 },
};
const NEW = {
  nameSize: 2,
  tree: { size: 52, columns: 4, flags: 46 },
  index: { size: 28, tree: 8, role: 23 },
};

export function isAccess97({ format }: Pages): boolean {
  return format.textEncoding === "unknown";
}

export function readDefinition(pages: Pages, page: number, decode: (bytes: Buffer) => string): Definition {
  const bytes = joinedPages(pages, page);
  const at = pages.format.tableDefinitionPage;
  const { nameSize, tree, index } = isAccess97(pages) ? OLD : NEW;
  const [fieldCount, treeCount, indexCount] = [
    bytes.readUInt16LE(at.columnCountOffset),
    bytes.readUInt16LE(at.realIndexCountOffset),
    bytes.readUInt16LE(at.logicalIndexCountOffset),
  ];
  let position = at.realIndexStartOffset + treeCount * at.realIndexEntrySize;
  const take = (size: number): Buffer => bytes.subarray(position, (position += size));
  const blocks = (count: number, size: number): Buffer[] => Array.from({ length: count }, () => take(size));
  const name = (): string => decode(take(take(nameSize).readUIntLE(0, nameSize)));

  const fields = blocks(fieldCount, at.columnsDefinition.entrySize).map((block) =>
    fieldOf(block, name(), pages),
  );
  const trees = blocks(treeCount, tree.size);
  const indexes = blocks(indexCount, index.size).map((block): Index => {
    const stored = trees[block.readUInt32LE(index.tree)]!;
    return {
      name: name(),
      columns: indexedColumns(stored.subarray(tree.columns), fields),
      unique: (stored.readUInt8(tree.flags) & UNIQUE) !== 0,
      role: ROLES[block.readUInt8(index.role)] ?? "plain",
    };
  });
  const hasSlots = bytes.readUInt16LE(at.variableColumnCountOffset) > 0;
  fields.sort((a, b) => a.number - b.number);
  return { page, fields, indexes, hasSlots, pageMap: bytes.readUInt32LE(at.usageMapOffset) };
}

function joinedPages(pages: Pages, first: number): Buffer {
  const parts = new Map<number, Buffer>();
  for (let page = first; page > 0;) {
    const bytes = pages.getPage(page);
    if (bytes[0] !== DEFINITION_PAGE || parts.has(page))
      throw new RangeError(`page ${page} defines no table`);
    parts.set(page, page === first ? bytes : bytes.subarray(PAGE_HEADER));
    page = bytes.readUInt32LE(4);
  }
  return Buffer.concat([...parts.values()]);
}

function fieldOf(block: Buffer, name: string, pages: Pages): Field {
  const at = pages.format.tableDefinitionPage.columnsDefinition;
  const flags = block.readUInt8(at.flagsOffset);
  return {
    name,
    code: block.readUInt8(0),
    number: block.readUInt16LE(at.indexOffset),
    offset: flags & FIXED ? block.readUInt16LE(at.fixedIndexOffset) : undefined,
    slot: block.readUInt16LE(at.variableIndexOffset),
    size: block.readUInt16LE(at.sizeOffset),
    precision: block.readUInt8(11),
    scale: block.readUInt8(12),
    isNumbered: (flags & AUTO_NUMBER) !== 0,
    isCalculated: !isAccess97(pages) && (block.readUInt8(at.flagsOffset + 1) & CALCULATED) !== 0,
  };
}

function indexedColumns(entries: Buffer, fields: readonly Field[]): Index["columns"] {
  const columns: Index["columns"] = [];
  for (let entry = 0; entry < MOST_INDEXED_COLUMNS; entry++) {
    const number = entries.readUInt16LE(3 * entry);
    if (number === NO_COLUMN) continue;
    const { name } = fields.find((field) => field.number === number)!;
    columns.push({ name, descending: entries[3 * entry + 2] === 0 });
  }
  return columns;
}
