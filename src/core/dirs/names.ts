import { SIDES } from "../sides.ts";
import type { Listed } from "./storage.ts";
import type { Sides } from "./tree.ts";

export interface Pairing extends Sides<Listed> {
  /** Other names in the directory that count as the same, so that no pairing is certain. */
  collidesWith?: string[];
}

/** Composed and decomposed accents are always the same name: macOS turns one into the other. */
export function nameKey(name: string, ignoreCase: boolean): string {
  // Through upper case, so that both forms of the Greek sigma meet.
  return (ignoreCase ? name.toUpperCase().toLowerCase() : name).normalize("NFC");
}

/** The entries of two directories, paired and in order of name. */
export function pairNames(listings: Sides<readonly Listed[]>, ignoreCase: boolean): Pairing[] {
  const { left = [], right = [] } = listings;
  if (!ignoreCase && arePlainTwins(left, right))
    return left.map((entry, index) => ({ left: entry, right: right[index] }));

  const byKey = new Map<string, Pairing[]>();
  for (const side of SIDES) {
    for (const entry of listings[side] ?? []) {
      const key = nameKey(entry.name, ignoreCase);
      const spellings = byKey.get(key);
      const twin = spellings?.find((each) => each.left?.name === entry.name);
      if (twin) {
        twin.right = entry;
        continue;
      }
      const pairing = side === "left" ? { left: entry, right: undefined } : { left: undefined, right: entry };
      if (spellings) spellings.push(pairing);
      else byKey.set(key, [pairing]);
    }
  }

  return [...byKey.keys()].sort().flatMap((key) => reconcile(byKey.get(key)!, ignoreCase));
}

export function nameIn({ left, right }: Pairing): string {
  return (left ?? right)!.name;
}

/** The usual case: the same names, already in order, and none with a letter that has a second spelling. */
function arePlainTwins(left: readonly Listed[], right: readonly Listed[]): boolean {
  const isPlainTwin = ({ name }: Listed, index: number): boolean =>
    name === right[index]!.name && !/[^ -~]/.test(name) && (index === 0 || left[index - 1]!.name < name);
  return left.length === right.length && left.every(isPlainTwin);
}

/** `spellings` has one pairing for each way in which the same name is written. */
function reconcile(spellings: Pairing[], ignoreCase: boolean): Pairing[] {
  if (spellings.length === 1) return spellings;
  const [first, second] = spellings as [Pairing, Pairing];
  if (spellings.length === 2 && !first.right && !second.left)
    return [{ left: first.left, right: second.right }];

  return spellings
    .sort((a, b) => (nameIn(a) < nameIn(b) ? -1 : 1))
    .map((pairing) =>
      // Nobody asked for accents to be ignored, so a copy of a directory must still equal it.
      pairing.left && pairing.right && !ignoreCase
        ? pairing
        : { ...pairing, collidesWith: spellings.filter((other) => other !== pairing).map(nameIn) },
    );
}
