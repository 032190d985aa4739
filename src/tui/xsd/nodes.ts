// One schema as a tree of declarations, each with what the mapping pairs it with.
import { opposite, type Pair, type Side } from "../../core/sides.ts";
import type { Context } from "../../core/xsd/compare/context.ts";
import type { Ground, Link, Pairing, Route } from "../../core/xsd/mapping/links.ts";
import { pathOf, stepsOf } from "../../core/xsd/mapping/paths.ts";
import { pathsOf } from "../../core/xsd/mapping/reach.ts";
import { compareSchemas } from "../../core/xsd/report/comparison.ts";
import type { Member } from "../../core/xsd/shape.ts";
import type { Tree } from "../parts/outline.ts";

export interface Partner {
  path: string;
  by: Ground;
}

export interface SchemaNode {
  member: Member;
  path: string;
  partners: Partner[];
  /** It has no partner, but something in it has. */
  isHolder: boolean;
  /** The pairings in which its children are to be looked up. */
  scopes: Scope[];
}

/** A pairing at one place, and the way from there to a node. */
interface Scope {
  pairing: Pairing;
  base: Pair<string>;
  route: Route;
}

export interface Remark {
  text: string;
  isBreaking: boolean;
}

/** What the comparison says under one mapping. */
export class Findings {
  readonly count: number;
  readonly breakingCount: number;
  readonly remarks: Pair<Map<string, Remark>> = { left: new Map(), right: new Map() };
  /** The paths above those. */
  readonly above: Pair<Set<string>> = { left: new Set(), right: new Set() };
  /** By their left paths, what is mapped into a deeper element, and so is known only to the pairing there. */
  readonly lowered = new Map<string, Partner[]>();

  constructor(readonly context: Context) {
    const comparison = compareSchemas(context, { left: "", right: "" }, "differences");
    const differences = [...comparison.differences({ context: 0, withinLines: false })];
    [this.count, this.breakingCount] = [differences.length, comparison.breakingCount];
    for (const { type, path = "", description, facts } of differences) {
      const remark = { text: description.slice(path.length + 2, -1), isBreaking: facts.breaking === true };
      this.note(type === "right-only" ? "right" : "left", path, remark);
      if (typeof facts.to === "string") this.note("right", facts.to, remark);
    }
    for (const { pairing, paths } of context.reach.visits) {
      for (const link of pairing.links.filter(({ up }) => up > 0)) {
        for (const { left, right } of paths.map((base) => pathsOf(link, base)))
          this.lowered.set(left, [...(this.lowered.get(left) ?? []), { path: right, by: link.by }]);
      }
    }
  }

  private note(side: Side, path: string, remark: Remark): void {
    this.remarks[side].set(path, remark);
    let above = "";
    for (const step of stepsOf(path).slice(0, -1)) this.above[side].add((above += `/${step}`));
  }
}

/** Types may hold themselves, so children are made only when they are asked for. */
export class SchemaTree implements Tree<SchemaNode> {
  readonly roots: readonly SchemaNode[];

  constructor(
    readonly findings: Findings,
    readonly side: Side,
  ) {
    const { pairing } = findings.context.reach.visits[0]!;
    const routes = [
      ...pairing.links.map((link) => link[side]),
      ...pairing.unpaired[side],
      ...pairing.holders[side],
    ];
    const counted = new Set(routes.map(([first]) => first));
    const scopes = [{ pairing, base: { left: "", right: "" }, route: [] }];
    this.roots = pairing.shapes[side].members
      .filter((member) => counted.has(member))
      .map((member) => this.nodeOf(member, "", scopes));
  }

  keyOf({ member }: SchemaNode): string {
    return member.step;
  }

  /** An element that holds only text is a leaf. */
  hasChildren({ member }: SchemaNode): boolean {
    return !member.value && member.inside().members.some(({ kind }) => kind !== "text");
  }

  childrenOf({ member, path, scopes }: SchemaNode): SchemaNode[] {
    return member.inside().members.map((child) => this.nodeOf(child, path, scopes));
  }

  isDifference(node: SchemaNode): boolean {
    return this.remarkOn(node) !== undefined;
  }

  holdsDifferences({ path, partners }: SchemaNode): boolean {
    const { above } = this.findings;
    return (
      above[this.side].has(path) || partners.some((partner) => above[opposite(this.side)].has(partner.path))
    );
  }

  remarkOn({ path, partners }: SchemaNode): Remark | undefined {
    const { remarks } = this.findings;
    return (
      remarks[this.side].get(path) ??
      (this.side === "right" ? remarks.left.get(partners[0]?.path ?? "") : undefined)
    );
  }

  private nodeOf(member: Member, parentPath: string, outer: readonly Scope[]): SchemaNode {
    const { side } = this;
    const path = pathOf(parentPath, [member]);
    const node: SchemaNode = { member, path, partners: [], isHolder: false, scopes: [] };
    for (const { pairing, base, route: before } of outer) {
      const route = [...before, member];
      const through = (link: Link): boolean =>
        (side === "right" || link.up === 0) && route.every((each, at) => link[side][at] === each);
      const links = pairing.links.filter(through);
      for (const link of links.filter((each) => each[side].length === route.length)) {
        const [paths, inner] = [pathsOf(link, base), link.inner()];
        node.partners.push({ path: paths[opposite(side)], by: link.by });
        if (inner) node.scopes.push({ pairing: inner, base: paths, route: [] });
      }
      if (links.some((link) => link[side].length > route.length)) node.scopes.push({ pairing, base, route });
    }
    if (side === "left") node.partners.push(...(this.findings.lowered.get(path) ?? []));
    node.isHolder = node.partners.length === 0 && node.scopes.length > 0;
    return node;
  }
}
