// How likely it is that two members with different names are the same thing. A wrong guess puts data in
// the wrong place, and a missing one only brings a warning, so there must be evidence beyond the type.
import { distance } from "fastest-levenshtein";
import { remembered } from "../memo.ts";
import { hasChildren, type Member, textIn, valueIn } from "../shape.ts";
import { primitiveOf } from "../values/builtins.ts";
import { includes, isEquivalent } from "../values/inclusion.ts";

/** Below this there is no guess. `zip` and `zipCode` reach it; `package` and `packaging` do not. */
const LIKELY = 0.6;
const LIKE_SPELLING = 0.8;
const BY_SAME_VALUES = 0.65;
const BY_SAME_DOCUMENTATION = 0.9;
const FEWEST_TELLING_WORDS = 4;
/** The weight of what only settles which of two likely partners it is. */
const TIE_BREAK = 0.2;

export class Likeness {
  private readonly texts = new Map<object, string>();
  private readonly words = new Map<string, string[]>();

  of(left: Member, right: Member): number {
    if (!areCompatible(left, right)) return 0;
    const name = this.ofNames(left.name.local, right.name.local);
    const [before, after] = [left, right].map(({ declaration }) =>
      this.wordsOf(remembered(this.texts, declaration, declaration.documentation)),
    );
    const documentation = share(before!, after!);
    const described =
      documentation === 1 && before!.length >= FEWEST_TELLING_WORDS && name > 0 ? BY_SAME_DOCUMENTATION : 0;
    const evidence =
      holdsValue(left) && holdsValue(right)
        ? this.ofValues(left, right, name)
        : ofStructures(left, right, name);
    const best = Math.max(evidence, described);
    return best < LIKELY
      ? 0
      : best + TIE_BREAK * (2 * documentation + name + Number(left.kind === right.kind));
  }

  private ofValues(left: Member, right: Member, name: number): number {
    const [before, after] = [left, right].map((member) => valueIn(member)!.type);
    const { enumeration, patterns } = before!.facets;
    const isDistinctive = (enumeration?.size ?? 0) > 1 || patterns.length > 0;
    if (isDistinctive && isEquivalent(before!, after!)) return Math.max(name, BY_SAME_VALUES);
    if (name < LIKELY) return 0;
    const isRelated =
      primitiveOf(before!) === primitiveOf(after!) || includes(before!, after!) || includes(after!, before!);
    return isRelated ? name : 0;
  }

  private ofNames(left: string, right: string): number {
    const [a, b] = [this.wordsOf(left), this.wordsOf(right)];
    const [first, second] = [a.join(""), b.join("")];
    if (first === second) return 1;
    // `line1` and `line2` are two things.
    if (first.replace(/\d/g, "") === second.replace(/\d/g, "") && /\d/.test(first) && /\d/.test(second))
      return 0;
    const spelling = 1 - distance(first, second) / Math.max(first.length, second.length);
    const [fewer, more] = a.length <= b.length ? [a, b] : [b, a];
    const shared = fewer.filter((word) => more.some((other) => isSameWord(word, other))).length;
    const byWords = (2 * shared) / (a.length + b.length);
    // With a word of its own on each side, as in `homePhone` and `workPhone`, they are only related.
    if (shared === fewer.length) return byWords * 0.95;
    return spelling >= LIKE_SPELLING && shared === 0 ? spelling : byWords / 2;
  }

  private wordsOf(text: string): string[] {
    return remembered(this.words, text, () =>
      (text.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\d+/gu) ?? []).map((word) => word.toLowerCase()),
    );
  }
}

/** Also `colour` for `color`, `desc` for `description` and `qty` for `quantity`. */
function isSameWord(first: string, second: string): boolean {
  const [short, long] = first.length <= second.length ? [first, second] : [second, first];
  if (short === long || short.length < 3 || !long.startsWith(short.charAt(0))) return short === long;
  if (long === `${short}s` || (short.length > 4 && distance(short, long) === 1)) return true;
  if (long.startsWith(short)) return short.length <= 4 && long.length >= short.length + 3;
  return (
    short.at(-1) === long.at(-1) &&
    !/[aeiou]/.test(short.slice(1)) &&
    new RegExp(Array.from(short).join(".*")).test(long)
  );
}

function ofStructures(left: Member, right: Member, name: number): number {
  const [before, after] = [left.inside(), right.inside()];
  const [had, has] = [before, after].map(({ members }) =>
    members.filter(({ kind }) => kind !== "type").map((each) => each.name.local),
  );
  const structure = had!.length + has!.length === 0 ? 0.5 : share(had!, has!);
  const hasSameTypeName =
    before.type?.name !== undefined && before.type.name.local === after.type?.name?.local;
  const isTelling = hasSameTypeName || structure * (had!.length + has!.length) >= 4;
  return Math.max(isTelling ? structure : 0, structure > 0.25 ? name : 0);
}

/** Dice's coefficient. */
function share(first: readonly string[], second: readonly string[]): number {
  const [a, b] = [new Set(first), new Set(second)];
  return a.size === 0 ? 0 : (2 * [...a].filter((each) => b.has(each)).length) / (a.size + b.size);
}

export function holdsValue(member: Member): boolean {
  const shape = member.inside();
  return textIn(shape) !== undefined && !hasChildren(shape);
}

/** One could be written as the other. */
export function areCompatible(left: Member, right: Member): boolean {
  if (left.kind === "type" || right.kind === "type") return left.kind === right.kind;
  if (holdsValue(left) === holdsValue(right)) return true;
  return [left, right].every((member) => member.kind === "element" && textIn(member.inside()));
}
