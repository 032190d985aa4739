// From the options to what is compared in each pair of tables.
import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";
import { Trouble } from "../../trouble.ts";
import { type Column, keysOf, type UniqueKey } from "../catalog.ts";
import { atPlace, type Database } from "../database.ts";
import { columnsNamed, namesPair, type TablePair } from "../mapping/columns.ts";
import { cutsOf } from "../mapping/names.ts";
import type { DataOptions } from "./options.ts";
import { Subject } from "./subject.ts";

type Columns = readonly Pair<Column>[];

const IS_OF_KIND: Record<DataOptions["ignoreColumnKinds"][number], (column: Column) => boolean> = {
  binary: ({ type }) => type.kind === "binary",
  xml: ({ type }) => type.kind === "xml",
  identity: ({ identity }) => identity === true,
  computed: ({ computed }) => computed === true,
};

export class Chooser {
  private readonly tableWords = new Map<string, boolean>();

  constructor(
    private readonly pairs: readonly TablePair[],
    private readonly databases: Pair<Database>,
    private readonly options: DataOptions,
  ) {}

  async subjects(wholeRowsOf: Side | "either" | undefined): Promise<Subject[]> {
    const { options, pairs } = this;
    for (const rule of this.unused(options.column))
      throw new Trouble(`--column: no compared table has ${rule}`);
    const keys = await this.keys();
    const subjects: Subject[] = [];
    for (const pair of pairs) {
      const key = keys.get(pair)!;
      const compared: Columns = pair.columns.filter(
        (each) => key.includes(each) || this.isCompared(each, pair),
      );
      const isUnique = {
        left: await this.isUnique(key, pair, "left"),
        right: await this.isUnique(key, pair, "right"),
      };
      const positions = key.map((each) => compared.indexOf(each));
      const filters = this.filters(pair);
      subjects.push(
        new Subject(pair, { compared, key: { positions, isUnique }, filters, wholeRowsOf }, options),
      );
    }
    return subjects;
  }

  /** The rules that name no column. */
  unused(rules: readonly string[]): string[] {
    return rules.filter((rule) => this.pairs.every((pair) => this.named(rule, pair).length === 0));
  }

  /** Whether the options ask for a column, or for a pair of them. */
  isCompared(columns: Partial<Pair<Column>>, pair: TablePair): boolean {
    const isForPair = (rule: string): boolean =>
      cutsOf(rule, ".").every(([table]) => !this.namesAny(table)) || this.named(rule, pair).length > 0;
    const rules = this.options.column.filter(isForPair);
    return !this.isIgnored(columns, pair) && (rules.length === 0 || this.isNamed(columns, rules, pair));
  }

  private isIgnored(columns: Partial<Pair<Column>>, pair: TablePair): boolean {
    const { ignoreColumn, ignoreColumnKinds } = this.options;
    const isOfKind = SIDES.some((side) =>
      ignoreColumnKinds.some((kind) => columns[side] && IS_OF_KIND[kind](columns[side])),
    );
    return isOfKind || this.isNamed(columns, ignoreColumn, pair);
  }

  private isNamed(
    { left, right }: Partial<Pair<Column>>,
    rules: readonly string[],
    pair: TablePair,
  ): boolean {
    return rules.some((rule) => this.named(rule, pair).some((column) => column === left || column === right));
  }

  /** What `[TABLE.]COLUMN` names, on either side. */
  private named(rule: string, pair: TablePair): Column[] {
    const columns = SIDES.flatMap((side) => pair[side].table.columns);
    const words = cutsOf(rule, ".").flatMap(([table, word]) =>
      namesPair(table, pair, this.options) ? word : [],
    );
    return [rule, ...words].flatMap((word) => columnsNamed(word, columns, this.options));
  }

  private namesAny(word: string): boolean {
    const isTable =
      this.tableWords.get(word) ?? this.pairs.some((pair) => namesPair(word, pair, this.options));
    this.tableWords.set(word, isTable);
    return isTable;
  }

  /** A rule without a table is for the tables that have no key; if it fits none of them, for all that it fits. */
  private async keys(): Promise<Map<TablePair, Columns>> {
    const own = new Map<TablePair, Columns>();
    for (const pair of this.pairs) own.set(pair, await this.ownKey(pair));
    const [general, particular] = [new Map<TablePair, Columns>(), new Map<TablePair, Columns>()];
    for (const rule of this.options.dbKey) {
      const [table, list = rule] = cutsOf(rule, "=").find(([name]) => this.namesAny(name)) ?? [];
      const fits = this.pairs
        .filter((pair) => table === undefined || namesPair(table, pair, this.options))
        .map((pair) => [pair, this.listed(list, pair)] as const)
        .filter(([, key]) => key.length > 0);
      if (fits.length === 0) throw new Trouble(`--key: no compared table has ${rule} on both sides`);
      const keyless = table === undefined ? fits.filter(([pair]) => own.get(pair)!.length === 0) : [];
      for (const [pair, key] of keyless.length > 0 ? keyless : fits)
        (table === undefined ? general : particular).set(pair, key);
    }
    return new Map([...own, ...general, ...particular]);
  }

  /** Empty unless the tables have all of them. */
  private listed(list: string, pair: TablePair): Columns {
    const find = (word: string): Pair<Column> | undefined =>
      SIDES.map((side) => columnsNamed(word, pair[side].table.columns, this.options))
        .map((found) =>
          pair.columns.find(({ left, right }) => found.length === 1 && [left, right].includes(found[0]!)),
        )
        .find(Boolean);
    const whole = find(list);
    const found = whole ? [whole] : list.split(",").map((word) => find(word.trim()));
    return found.every((each) => each !== undefined) ? [...new Set(found)] : [];
  }

  /** A primary key before a unique one, and one that both sides enforce before one that only one does. */
  private async ownKey(pair: TablePair): Promise<Columns> {
    const usable = pair.columns.filter((each) => !this.isIgnored(each, pair));
    const declared = [
      ...SIDES.map((side) => ({ side, key: pair[side].table.primaryKey })),
      ...SIDES.flatMap((side) => pair[side].table.uniqueKeys.map((key) => ({ side, key }))),
    ];
    let oneSided: Columns | undefined;
    for (const { side, key } of declared) {
      const columns = key?.columns.map((name) => usable.find((each) => each[side].name === name));
      if (!columns?.every((each) => each !== undefined) || !(await this.isUnique(columns, pair, side)))
        continue;
      if (await this.isUnique(columns, pair, side === "left" ? "right" : "left")) return columns;
      oneSided ??= columns;
    }
    return oneSided ?? [];
  }

  private async isUnique(columns: Columns, pair: TablePair, side: Side): Promise<boolean> {
    const own = columns.map((each) => each[side]);
    const covers = (key: UniqueKey): boolean =>
      !key.partial && key.columns.every((name) => own.some((column) => column.name === name));
    const { table, label } = pair[side];
    if (!keysOf(table).some(covers)) return false;
    const { dialect } = this.databases[side];
    const nulls = own.filter(({ nullable }) => nullable).map(({ name }) => `${dialect.name(name)} IS NULL`);
    if (nulls.length === 0) return true;
    const sql = `SELECT count(*) FROM ${dialect.rowsOf(table)} WHERE ${nulls.join(" OR ")}`;
    return (await atPlace(label, () => this.databases[side].count(sql))) === 0;
  }

  /** The line break ends a comment that the condition may close with. */
  private filters(pair: TablePair): Pair<string[]> {
    const { where, leftWhere, rightWhere } = this.options;
    return mapPair({ left: leftWhere, right: rightWhere }, (own) =>
      [...where, ...own].flatMap((rule) => {
        const [table, condition = rule] =
          cutsOf(rule, ":").find(([name, rest]) => !rest.startsWith(":") && this.namesAny(name)) ?? [];
        const applies = table === undefined || namesPair(table, pair, this.options);
        return applies ? `(${condition.trim()}${/--|#/.test(condition) ? "\n" : ""})` : [];
      }),
    );
  }
}
