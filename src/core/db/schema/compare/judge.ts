// Whether two objects are the same, within an engine or across two.
import { mapPair, opposite, type Pair, type Side, SIDES } from "../../../sides.ts";
import { idOf } from "../../catalog.ts";
import type { MappingOptions } from "../../mapping/names.ts";
import { expressionFor, isNumbered } from "../across/translate.ts";
import { kindOf, nearestIn } from "../across/types.ts";
import { type Column, isDefined, isIndex, relationOf, type SchemaObject, withActionAs } from "../model.ts";
import { Renaming } from "../renaming.ts";
import type { Ddl } from "../write/ddl.ts";
import { areIdentical, type Aspects, aspectsOf, differingIn } from "./aspects.ts";

export class Judge {
  readonly isAcross: boolean;
  /** Two products of one engine. */
  readonly isKin: boolean;
  /** Gives the right side's objects the names that their tables and columns have on the left. */
  readonly asOnLeft: Renaming;
  /** The left tables that are compared with another table, and not with their own self under another name. */
  readonly siblings = new Set<string>();
  private readonly unseen: readonly string[];

  constructor(
    private readonly sides: Pair<Ddl>,
    private readonly options: Pick<MappingOptions, "exactNames" | "fuzzyNames">,
  ) {
    const { left, right } = mapPair(sides, ({ graph }) => graph.schema);
    this.isAcross = left.engine !== right.engine;
    this.isKin = !this.isAcross && left.product !== right.product;
    this.asOnLeft = new Renaming(sides.right);
    const hasComments = sides.left.hasComments && sides.right.hasComments;
    this.unseen = [...(left.blindTo ?? []), ...(right.blindTo ?? []), ...(hasComments ? [] : ["comment"])];
  }

  /** The aspects in which the two differ. */
  differences(pair: Pair<SchemaObject>): string[] {
    const name = this.namesDiffer(pair) ? ["name"] : [];
    // Most are the same to the letter, which is quick to see.
    if (!this.isAcross && areIdentical(pair.left, this.asOnLeft.apply(pair.right))) return name;
    const { left, right } = mapPair(pair, (object, side) => this.comparable(object, side));
    const aspects = differingIn(left, right);
    const isColumn = this.isAcross && pair.left.kind === "column";
    return [
      ...name,
      ...(isColumn ? aspects.filter((aspect) => !this.areEquivalent(aspect, pair as Pair<Column>)) : aspects),
    ];
  }

  /** The same for two constraints or indexes that do the same. */
  contentOf(object: SchemaObject, side: Side): string {
    const aspects = Object.entries(this.comparable(object, side));
    return JSON.stringify(
      aspects.filter(([aspect, value]) => value !== undefined && aspect !== "comment").sort(),
    );
  }

  private namesDiffer({ left, right }: Pair<SchemaObject>): boolean {
    const names = [left, right].map(({ table, schema, name }) =>
      table === undefined ? `${schema}\0${name}` : name,
    );
    if (names[0] === names[1] || (left.madeUpName && right.madeUpName)) return false;
    if (this.siblings.has(idOf(relationOf(left))) && left.kind !== "column") return false;
    if (!this.isAcross) return true;
    // Engines have their own rules for the names of keys, and their own habits with case and underscores.
    if (left.table !== undefined && left.kind !== "column") return false;
    const { exactNames, fuzzyNames } = this.options;
    const [a, b] = names.map((name) => (fuzzyNames ? name.replace(/[_ ]/g, "") : name).toLowerCase());
    return exactNames || a !== b;
  }

  private comparable(original: SchemaObject, side: Side): Aspects {
    const object = side === "left" ? original : this.asOnLeft.apply(original);
    const ddl = this.sides[side];
    const aspects = this.isAcross
      ? this.portable(object, this.columnNames(original, side), side)
      : aspectsOf(this.isKin ? ddl.inCommonForm(object) : object, (sql) => ddl.canonical(sql));
    for (const aspect of this.unseen) if (aspect in aspects) aspects[aspect] = undefined;
    return aspects;
  }

  private columnNames(part: SchemaObject, side: Side): () => string[] {
    const columns = (): Column[] => this.sides[side].graph.columnsOf(relationOf(part));
    return () => columns().map((column) => (side === "left" ? column : this.asOnLeft.apply(column)).name);
  }

  /** SQL that is not portable never counts as equal, even if it has the same letters. */
  private portable(object: SchemaObject, columns: () => string[], side: Side): Aspects {
    if (isDefined(object)) return { definition: side };
    const spell = (sql: string): string =>
      expressionFor(sql, columns(), this.sides[side]) ?? `${side} ${sql}`;
    const bare = { ...object, properties: undefined };
    if (bare.kind === "table") return { comment: bare.comment };
    if (isIndex(bare)) return aspectsOf({ ...bare, include: undefined }, spell);
    if (bare.kind === "foreign-key") return aspectsOf(withActionAs(bare, "restrict", "no action"));
    if (bare.kind !== "column") return aspectsOf(bare, spell);
    const numbered = isNumbered(bare);
    const aspects = aspectsOf(
      { ...bare, collation: undefined, stored: false, identity: numbered ? "by default" : undefined },
      spell,
    );
    // An engine may print the default of a number in quotes.
    const value = numbered ? undefined : aspects.default?.replace(/^'(-?[\d.]+)'$/, "$1");
    return { ...aspects, type: bare.portable ?? side, default: value === "NULL" ? undefined : value };
  }

  private areEquivalent(aspect: string, columns: Pair<Column>): boolean {
    const keys = mapPair(columns, (column, side) => this.sides[side].graph.keysWith(column));
    if (aspect === "identity") return SIDES.some((side) => columns[side].identity === "rowid");
    // Only SQLite lets a primary key have nulls, and that by an old mistake.
    if (aspect === "null")
      return SIDES.every((side) => keys[side].some(({ kind }) => kind === "primary-key"));
    const types = mapPair(columns, ({ portable = "" }) => portable);
    if (aspect !== "type" || !types.left || !types.right) return false;
    return SIDES.some((side) => {
      const [{ engine }, other] = [this.sides[side].graph.schema, types[opposite(side)]];
      // SQLite numbers rows only in a column that is called INTEGER, whatever the size of its values.
      if (engine === "sqlite" && columns[side].identity && kindOf(other) === "integer") return true;
      return [false, keys[side].length > 0].some(
        (isInKey) => nearestIn(engine, other, isInKey) === types[side],
      );
    });
  }
}
