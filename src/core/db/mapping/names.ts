// Pairing two lists of named things, and finding what the user named.
import { mapPair, type Pair } from "../../sides.ts";
import { foldCase } from "../../text/normalize.ts";
import { groupBy } from "../collections.ts";

export type MapBy = "name" | "type" | "name-type" | "position";

export interface MappingOptions {
  /** `NAME`, a pattern, or `LEFT=RIGHT`. */
  table: readonly string[];
  excludeTable: readonly string[];
  /** `TABLE.COLUMN=COLUMN` */
  dbMap: readonly string[];
  /** `NAME` or `LEFT=RIGHT` */
  dbSchema: string | undefined;
  mapBy: MapBy;
  fuzzyNames: boolean;
  exactNames: boolean;
  views: boolean;
}

/** Why two things were paired. */
export type PairedBy = "name" | "hand" | "likeness" | "type" | "position";

export interface Match<T> extends Pair<T> {
  by: PairedBy;
}

export class Matcher<T> {
  readonly matches: Match<T>[] = [];
  private readonly free: Pair<Set<T>>;

  constructor(
    items: Pair<readonly T[]>,
    private readonly nameOf: (item: T) => string,
  ) {
    this.free = mapPair(items, (list) => new Set(list));
  }

  get unmatched(): Pair<T[]> {
    return mapPair(this.free, (set) => [...set]);
  }

  pair(left: T, right: T, by: PairedBy): void {
    this.matches.push({ left, right, by });
    this.free.left.delete(left);
    this.free.right.delete(right);
  }

  /** The surest way first. Things pair only if `alsoAlike` gives the same for both. */
  byName(
    { exactNames, fuzzyNames }: Pick<MappingOptions, "exactNames" | "fuzzyNames">,
    alsoAlike: (item: T) => string = () => "",
  ): void {
    const pass = (by: PairedBy, form: (name: string) => string): void => {
      this.whereUnique(by, (item) => `${form(this.nameOf(item))}\0${alsoAlike(item)}`);
    };
    pass("name", (name) => name);
    if (!exactNames) pass("name", foldCase);
    if (fuzzyNames) for (const form of LOOSER_FORMS) pass("likeness", form);
  }

  /** Pairs what has a key that no other free thing on either side has: a doubtful pair is no pair. */
  whereUnique(by: PairedBy, keyOf: (item: T) => string): void {
    const groups = mapPair(this.free, (set) => groupBy(set, keyOf));
    for (const [key, lefts] of groups.left) {
      const rights = groups.right.get(key);
      if (lefts.length === 1 && rights?.length === 1) this.pair(lefts[0]!, rights[0]!, by);
    }
  }

  /** Pairs the first with the first, and so on, among those with the same key. */
  inOrder(by: PairedBy, keyOf: (item: T) => string): void {
    const rights = groupBy(this.free.right, keyOf);
    for (const left of [...this.free.left]) {
      const right = rights.get(keyOf(left))?.shift();
      if (right !== undefined) this.pair(left, right, by);
    }
  }
}

const lettersAndDigits = (name: string): string =>
  foldCase(name.normalize("NFKD").replace(/[^\p{L}\p{N}]/gu, "")) || name;
const singular = (name: string): string =>
  lettersAndDigits(name)
    .replace(/IES$/, "Y")
    .replace(/(?<=SS|X|CH|SH)ES$|(?<=..[^S])S$/, "");

/** `InvoiceLine` is `invoice_line`, then `invoice_lines`; `expenses2008` is `expenses_09`, but not `expenses`. */
const LOOSER_FORMS = [lettersAndDigits, singular, (name: string) => singular(name).replace(/\d+/g, "0")];

/**
 * What `word` names: the things of just that name, or else those of that name in another case,
 * or else those that it matches as a pattern with `*` and `?`.
 */
export function named<T>(
  word: string,
  items: readonly T[],
  namesOf: (item: T) => readonly string[],
  { exactNames }: Pick<MappingOptions, "exactNames">,
): T[] {
  const fold = exactNames ? (name: string): string => name : foldCase;
  const pattern = patternOf(fold(word));
  const tests = [
    (name: string) => name === word,
    (name: string) => fold(name) === fold(word),
    (name: string) => pattern.test(fold(name)),
  ];
  for (const test of tests) {
    const found = items.filter((item) => namesOf(item).some(test));
    if (found.length > 0) return found;
  }
  return [];
}

function patternOf(glob: string): RegExp {
  const source = glob.replace(/\*+|[$()+.?[\\\]^{|}]/g, (special) =>
    special.startsWith("*") ? ".*" : special === "?" ? "." : `\\${special}`,
  );
  return new RegExp(`^${source}$`, "su");
}

/** Every way to cut `word` in two at `separator`, which names themselves may contain. */
export function cutsOf(word: string, separator: string): [before: string, after: string][] {
  const cuts: [string, string][] = [];
  for (let at = word.indexOf(separator); at >= 0; at = word.indexOf(separator, at + 1))
    cuts.push([word.slice(0, at), word.slice(at + 1)]);
  return cuts;
}
