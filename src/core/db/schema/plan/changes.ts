// Matches, seen from the side that is to change.
import { opposite, type Side } from "../../../sides.ts";
import { type Translation, Translator, Untranslatable } from "../across/translate.ts";
import type { ComparedSchemas } from "../compare/compare.ts";
import { differs, type Match } from "../compare/match.ts";
import { isDefined, isRelation, type SchemaObject } from "../model.ts";
import { Renaming } from "../renaming.ts";
import type { Ddl } from "../write/ddl.ts";
import { Names } from "./names.ts";

export interface Change {
  match: Match;
  /** The target's object. */
  from: SchemaObject | undefined;
  /** The source's, as the target should have it. */
  to: SchemaObject | undefined;
  /** What differs, apart from the name. */
  aspects: readonly string[];
  /** For a made-up name this is no difference, and is done only along with renaming what the name was made of. */
  isRenamed: boolean;
  /** It cannot be altered, only dropped and made again. */
  isReplaced: boolean;
  /** Why it cannot be done. */
  obstacle?: string | undefined;
  /** Why a column comes without its default or its numbering. */
  omission?: string | undefined;
}

export class Changes {
  readonly source: Ddl;
  readonly target: Ddl;
  readonly names: Names;
  readonly isAcross: boolean;
  private readonly known = new Map<Match, Change>();
  /** Names that differ without being a difference stay as the target has them. */
  private readonly asInTarget: Renaming;
  private readonly translator: Translator;

  constructor(
    private readonly compared: ComparedSchemas,
    private readonly side: Side,
  ) {
    this.source = compared.sides[opposite(side)];
    this.target = compared.sides[side];
    this.isAcross = compared.isAcross;
    this.names = new Names(this.target, this.isAcross ? [] : this.source.graph.schema.objects);
    this.asInTarget = new Renaming(this.source);
    for (const object of this.source.graph.schema.objects) {
      const { [side]: twin, aspects } = compared.matches.get(object)!;
      if (twin && !aspects.includes("name")) this.asInTarget.add(object, twin);
    }
    this.translator = new Translator(this.source, this.target, this.asInTarget);
  }

  /** For an object of either side. */
  of(object: SchemaObject): Change {
    const match = this.compared.matches.get(object)!;
    if (!this.known.has(match)) this.known.set(match, this.changeFor(match));
    return this.known.get(match)!;
  }

  originalOf({ match }: Change): SchemaObject | undefined {
    return match[opposite(this.side)];
  }

  ownerOf({ match }: Change): Change | undefined {
    return match.owner && this.of(match.owner.object);
  }

  /** What the source's object needs. */
  needsOf(change: Change): Change[] {
    const original = this.originalOf(change);
    const needs = original ? this.source.graph.needsOf(original) : [];
    // Another engine has its own types and its own way to number rows.
    return needs
      .filter((need) => !this.isAcross || !(isDefined(need) || need.implied))
      .map((need) => this.of(need));
  }

  /** What needs the target's object. */
  dependentsOf({ from }: Change): Change[] {
    return from ? this.target.graph.dependentsOf(from).map((dependent) => this.of(dependent)) : [];
  }

  /** Those of the source's table first, in its order. */
  partsOf(change: Change): Change[] {
    if (!isRelation(change.match.object)) return [];
    const [original, { from }] = [this.originalOf(change), change];
    const parts = [
      ...(original ? this.source.graph.partsOf(original) : []),
      ...(from ? this.target.graph.partsOf(from) : []),
    ];
    return [...new Set(parts.map((part) => this.of(part)))];
  }

  /** The indexes that the target may have added by itself for a foreign key. */
  helpersOf({ from }: Change): Change[] {
    const needs = from?.kind === "foreign-key" ? this.target.graph.needsOf(from) : [];
    return needs
      .filter(({ implied, table }) => implied && table === from!.table)
      .map((index) => this.of(index));
  }

  /** What has the name that the source's object is to get. */
  rivalOf(change: Change): Change | undefined {
    const { to } = change;
    const owner = this.ownerOf(change)?.from;
    const holder = to && this.names.holderOf(owner ? { ...to, schema: owner.schema, table: owner.name } : to);
    return holder && holder !== change.from ? this.of(holder) : undefined;
  }

  private changeFor(match: Match): Change {
    const [from, original] = [match[this.side], match[opposite(this.side)]];
    const aspects = match.aspects.filter((aspect) => aspect !== "name");
    const change: Change = {
      match,
      from,
      to: original,
      aspects,
      isRenamed: match.aspects.includes("name"),
      isReplaced: false,
    };
    if (!original) return change;
    // In another engine or another table, its name and its text do not fit as they are.
    const isForeign =
      this.isAcross ||
      (original.table !== undefined && this.asInTarget.apply(original).table !== original.table);
    try {
      if (!differs(match)) {
        if (isForeign) return { ...change, to: from };
        const to = this.withFreeName(this.fitted(original), from, false);
        return {
          ...change,
          to,
          isRenamed: to.name !== from!.name && !to.inherited && this.target.canRename(from!),
        };
      }
      const { object, omission } = this.translated(original, change, isForeign);
      const to = this.withFreeName(object, from, isForeign);
      const isReplaced = from !== undefined && !this.canAlter({ ...change, from, to });
      return { ...change, to, isReplaced, omission, obstacle: this.target.refusal(to, from, aspects) };
    } catch (error) {
      if (error instanceof Untranslatable) return { ...change, obstacle: error.message };
      throw error;
    }
  }

  private translated(original: SchemaObject, { from, aspects }: Change, isForeign: boolean): Translation {
    if (this.isAcross) return this.translator.translate(original, from, aspects);
    if (isForeign && isDefined(original)) throw new Untranslatable("its definition is for another table");
    return { object: this.fitted(original) };
  }

  /** Within one engine. */
  private fitted(original: SchemaObject): SchemaObject {
    const object = this.asInTarget.apply(original);
    return this.compared.isKin ? this.target.adoptFromKin(object) : object;
  }

  private canAlter({ from, to, aspects, isRenamed }: Change & Record<"from" | "to", SchemaObject>): boolean {
    if (to.kind === "table") return !this.target.mustRemake({ from, to, aspects });
    if (isRenamed && to.kind !== "column" && !this.target.canRename(from)) return false;
    return aspects.length === 0 || this.target.canAlter({ from, to, aspects });
  }

  /** A name that counts for nothing must not push another object aside. */
  private withFreeName(
    object: SchemaObject,
    from: SchemaObject | undefined,
    isForeign: boolean,
  ): SchemaObject {
    const isPart = object.table !== undefined && object.kind !== "column";
    if (!isPart || !(object.madeUpName || isForeign)) return object;
    if (isForeign && from) return { ...object, name: from.name, madeUpName: from.madeUpName };
    if (!isForeign && from && this.names.holderOf(object) === from) return object;
    const name = isForeign ? this.names.translated(object) : this.names.claim(object);
    return name === object.name ? object : { ...object, name, statement: undefined };
  }
}
