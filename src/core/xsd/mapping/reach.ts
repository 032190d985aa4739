// The part of a mapping that documents can get to, each pairing at its shortest path.
import { mapPair, type Pair, type Side, SIDES } from "../../sides.ts";
import { DEEPEST_PATH, overLimit } from "../limits.ts";
import type { Wildcard } from "../model.ts";
import { elementOf, type Member } from "../shape.ts";
import { admits, admitsTheSame } from "../wildcards.ts";
import type { Link, Pairing, Route } from "./links.ts";
import type { Mapping } from "./mapping.ts";
import { pathOf } from "./paths.ts";

export interface Visit {
  pairing: Pairing;
  /** One for each link that leads here, the shortest first. */
  paths: Pair<string>[];
}

/** A wildcard whose content is checked against global declarations. */
export interface Opening {
  wildcard: Wildcard;
  kind: "element" | "attribute";
  path: string;
}

export class Reach {
  /** The first is the top, with only the global declarations that count. */
  readonly visits: readonly Visit[];
  /** Of those that are alike, the first. */
  readonly openings: Pair<Opening[]> = { left: [], right: [] };
  private readonly known = new Map<Pairing, Visit>();

  constructor(private readonly mapping: Mapping) {
    const { top } = mapping;
    const counts = (route: Route, side: Side): boolean => route.length > 0 && this.counts(route[0]!, side);
    const chosen = new Set<Link>();
    // What a wildcard lets in can have wildcards of its own.
    for (let size = -1; size < chosen.size;) {
      size = chosen.size;
      const links = top.links.filter(
        (link) => !chosen.has(link) && !staysAbstract(link) && SIDES.some((side) => counts(link[side], side)),
      );
      for (const link of links) chosen.add(link);
      this.explore(links);
    }
    const only = (routes: Pairing["unpaired"]): Pairing["unpaired"] =>
      mapPair(routes, (all, side) => all.filter((route) => counts(route, side)));
    const pairing = { ...top, links: [...chosen], unpaired: only(top.unpaired), holders: only(top.holders) };
    this.visits = [{ pairing, paths: [{ left: "", right: "" }] }, ...this.known.values()];
  }

  visitOf(pairing: Pairing): Visit {
    return this.known.get(pairing)!;
  }

  /** Whether a document may have this global element as its root, as far as the user cares. */
  isRoot(member: Member): boolean {
    const { roots } = this.mapping;
    return roots.size > 0 ? roots.has(member) : elementOf(member)?.abstract === false;
  }

  /** An element that a lax wildcard lets in unchecked may hold any other, and that one is checked. */
  openingFor({ kind, name }: Member, side: Side, process?: Wildcard["process"]): Opening | undefined {
    const openings = this.openings[side].filter(({ wildcard }) => !process || wildcard.process === process);
    return (
      openings.find((each) => each.kind === kind && admits(each.wildcard, name.uri)) ??
      openings.find((each) => each.kind === "element" && each.wildcard.process === "lax")
    );
  }

  private counts(member: Member, side: Side): boolean {
    if (this.isRoot(member)) return true;
    const schema = this.mapping.schemas[side];
    if (member.kind !== "element" && schema.elements.size === 0 && this.mapping.roots.size === 0) return true;
    const { declaration } = member;
    // A type that no element has can still be named by xsi:type, where any element will do.
    if (declaration.kind === "simple" || declaration.kind === "complex")
      return schema.unusedTypes.has(declaration) && this.openings.left.some(({ kind }) => kind === "element");
    return SIDES.some((each) => this.openingFor(member, each));
  }

  private explore(links: readonly Link[]): void {
    const queue = links.map((link) => ({ link, from: { left: "", right: "" }, depth: 1 }));
    for (const { link, from, depth } of queue) {
      const pairing = link.inner();
      if (!pairing) continue;
      const paths = pathsOf(link, from);
      const visit = this.known.get(pairing);
      visit?.paths.push(paths);
      if (visit) continue;
      if (depth > DEEPEST_PATH)
        throw overLimit(
          this.mapping.schemas.left.file,
          DEEPEST_PATH,
          "levels on the shortest path to a type",
        );
      this.known.set(pairing, { pairing, paths: [paths] });
      for (const side of SIDES) this.noteOpenings(pairing, side, paths[side]);
      for (const inner of pairing.links) queue.push({ link: inner, from: paths, depth: depth + 1 });
    }
  }

  private noteOpenings({ shapes }: Pairing, side: Side, path: string): void {
    const { wildcards, anyAttribute } = shapes[side];
    const all: Opening[] = wildcards.map(({ wildcard }) => ({ wildcard, kind: "element", path }));
    if (anyAttribute) all.push({ wildcard: anyAttribute, kind: "attribute", path });
    for (const opening of all)
      if (opening.wildcard.process !== "skip" && !this.openings[side].some((each) => areAlike(each, opening)))
        this.openings[side].push(opening);
  }
}

function areAlike({ kind, wildcard }: Opening, other: Opening): boolean {
  return (
    kind === other.kind &&
    wildcard.process === other.wildcard.process &&
    admitsTheSame(wildcard, other.wildcard)
  );
}

/** No document has such an element, not even under a wildcard. */
function staysAbstract(link: Link): boolean {
  return link.by === "name" && SIDES.every((side) => elementOf(link[side][0]!)?.abstract);
}

export function pathsOf({ left, right, up }: Link, from: Pair<string>): Pair<string> {
  return { left: pathOf(from.left, left, up), right: pathOf(from.right, right) };
}
