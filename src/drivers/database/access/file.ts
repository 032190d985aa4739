// An Access file as tables of exact values.
import { groupBy } from "../../../core/db/collections.ts";
import { floatText } from "../../../core/db/data/values/numbers.ts";
import { textOf, type Value } from "../../../core/db/values.ts";
import { loadCodec } from "../../../core/text/codec.ts";
import { type Definition, type Field, isAccess97, readDefinition } from "./definition.ts";
import { loadPackage, type Package, type Pages } from "./package.ts";
import { type Cells, recordsOf } from "./records.ts";
import { dateTimeText, extendedDateTimeText } from "./times.ts";
import { readerOf } from "./types.ts";

export type NamedRow = Partial<Record<string, Value>>;

const OBJECTS_PAGE = 2;
const CODE_PAGE_OFFSET = 0x3c;
const PAGE_OF_ID = 0xff_ffff;
/** Where a calculated value has its length; the value follows that. */
const CALCULATED_LENGTH = 16;

export class AccessFile {
  /** The rows of `MSysObjects`: every table, query, form and so on. */
  readonly objects: NamedRow[];
  readonly bytesPerCharacter: number;

  private constructor(
    private readonly library: Package,
    private readonly pages: Pages,
    readonly decode: (bytes: Buffer) => string,
  ) {
    this.bytesPerCharacter = isAccess97(pages) ? 1 : 2;
    this.objects = this.namedRows(this.definitionAt(OBJECTS_PAGE), ["Id", "Name", "Type", "Flags", "LvProp"]);
  }

  static async open(bytes: Buffer, password: string): Promise<AccessFile> {
    const library = await loadPackage();
    const pages = new library.Database(bytes, password);
    if (!isAccess97(pages))
      return new AccessFile(library, pages, (text) => library.uncompressText(text, pages.format));
    // The package would take every code page for the Western one.
    const codec = await loadCodec(`cp${pages.getPage(0).readUInt16LE(CODE_PAGE_OFFSET) || 1252}`);
    return new AccessFile(library, pages, (text) => codec.decode(text));
  }

  /** `id` is that of a row of `objects`. */
  definitionAt(id: Value | undefined): Definition {
    return readDefinition(this.pages, Number(id) & PAGE_OF_ID, this.decode);
  }

  /** The rows of one of Access's own tables, if the file has it. */
  systemRows(name: string): NamedRow[] {
    const object = this.objects.find(({ Name, Type }) => Name === name && Type === "1");
    return object ? this.namedRows(this.definitionAt(object.Id)) : [];
  }

  *rows(table: Definition, fields: readonly Field[] = table.fields): Iterable<Value[]> {
    const readers = fields.map((field) => this.readerFor(field, table));
    const dataPages = this.library.findMapPages(this.pages.findPageRow(table.pageMap), this.pages);
    for (const cells of recordsOf(this.pages, table, dataPages)) yield readers.map((read) => read(cells));
  }

  private namedRows(table: Definition, names?: readonly string[]): NamedRow[] {
    const fields = table.fields.filter(({ name }) => names?.includes(name) ?? true);
    return Array.from(this.rows(table, fields), (row) =>
      Object.fromEntries(fields.map(({ name }, at) => [name, row[at]])),
    );
  }

  private readerFor(field: Field, table: Definition): (cells: Cells) => Value {
    const reader = readerOf(field);
    if (reader === "boolean" && !field.isCalculated) return (cells) => String(cells(field) !== undefined);
    const lists = reader === "complex" ? this.listsOf(field, table) : undefined;
    return (cells) => {
      const bytes = cells(field);
      if (bytes === undefined) return null;
      if (lists) return `[${lists.get(String(bytes.readInt32LE()))?.sort().join() ?? ""}]`;
      return field.isCalculated ? this.calculated(bytes, reader) : this.valueOf(bytes, reader, field);
    };
  }

  private valueOf(bytes: Buffer, reader: string, { scale }: Field): Value {
    if (reader === "text") return this.decode(bytes);
    if (reader === "memo") return this.decode(this.longBytes(bytes));
    if (reader === "ole") return this.longBytes(bytes);
    if (reader === "datetime") return dateTimeText(bytes);
    if (reader === "datetimeextended") return extendedDateTimeText(bytes);
    // A copy, since some of its readers change what they are given.
    const value = this.library.readFieldValue(
      Buffer.from(bytes),
      { type: reader, scale },
      this.pages,
    ) as Value;
    if (typeof value === "number") return floatText(value, reader === "float" ? 32 : 64);
    return typeof value === "bigint" ? String(value) : value;
  }

  private longBytes(header: Buffer): Buffer {
    return this.library.readFieldValue(header, { type: "ole" }, this.pages) as Buffer;
  }

  private calculated(bytes: Buffer, reader: string): Buffer {
    const wrapped = reader === "memo" || reader === "ole" ? this.longBytes(bytes) : bytes;
    if (wrapped.length < CALCULATED_LENGTH + 4) return wrapped;
    return wrapped.subarray(CALCULATED_LENGTH + 4).subarray(0, wrapped.readUInt32LE(CALCULATED_LENGTH));
  }

  /** Attachments and lists of values are rows of a hidden table. This gives each as JSON, by its owner's number. */
  private listsOf({ name }: Field, table: Definition): Map<Value, string[]> {
    const column = this.systemRows("MSysComplexColumns").find(
      (row) => row.ColumnName === name && (Number(row.ConceptualTableID) & PAGE_OF_ID) === table.page,
    );
    if (!column) throw new RangeError(`the values of ${name} are missing`);
    const hidden = this.definitionAt(column.FlatTableID);
    const owner = hidden.fields.find((field) => field.name.startsWith("_") && !field.isNumbered)!;
    const shown = hidden.fields.filter((field) => field !== owner && !field.isNumbered);
    const jsonOf = (row: Value[]): string =>
      JSON.stringify(
        Object.fromEntries(shown.map((field, at) => [field.name, row[at + 1] && textOf(row[at + 1]!)])),
      );
    const groups = groupBy(this.rows(hidden, [owner, ...shown]), ([number]) => number!);
    return new Map(Array.from(groups, ([number, rows]) => [number, rows.map(jsonOf)]));
  }
}
