// One schema as a tree of declarations, each with what the mapping pairs it with.
import { opposite, type Pair, type Side } from "../../core/sides.ts";
import type { Ground, Link, Pairing, Route } from "../../core/xsd/mapping/links.ts";
import { pathOf } from "../../core/xsd/mapping/paths.ts";
import { pathsOf } from "../../core/xsd/mapping/reach.ts";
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

/** What the comparison says, by path. */
export interface Notes {
  remarks: Pair<Map<string, Remark>>;
  /** The paths above those. */
  above: Pair<Set<string>>;
  /** By their left paths, what is mapped into a deeper element, and so is known only to the pairing there. */
  lowered: Map<string, Partner[]>;
}

export function towards(path: string, siblings: readonly SchemaNode[]): SchemaNode | undefined {
  return siblings.find((node) => path === node.path || path.startsWith(`${node.path}/`));
}

/** Types may hold themselves, so children are made only when they are asked for. */
export class SchemaTree implements Tree<SchemaNode> {
  readonly roots: readonly SchemaNode[];
  private readonly children = new WeakMap<SchemaNode, readonly SchemaNode[]>();

  /** `pairing` is that of the two schemas' top levels. */
  constructor(
    pairing: Pairing,
    private readonly notes: Notes,
    readonly side: Side,
  ) {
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

  childrenOf(node: SchemaNode): readonly SchemaNode[] {
    const { member, path, scopes } = node;
    if (!this.children.has(node))
      this.children.set(
        node,
        member.inside().members.map((child) => this.nodeOf(child, path, scopes)),
      );
    return this.children.get(node)!;
  }

  /** The nodes from a root down to `path`, or as far as the tree has rows for it. */
  lineage(path: string): SchemaNode[] {
    const nodes: SchemaNode[] = [];
    for (let node = towards(path, this.roots); node;) {
      nodes.push(node);
      node = this.hasChildren(node) ? towards(path, this.childrenOf(node)) : undefined;
    }
    return nodes;
  }

  isDifference(node: SchemaNode): boolean {
    return this.remarkOn(node) !== undefined;
  }

  holdsDifferences({ path, partners }: SchemaNode): boolean {
    const { above } = this.notes;
    return (
      above[this.side].has(path) || partners.some((partner) => above[opposite(this.side)].has(partner.path))
    );
  }

  remarkOn({ path, partners }: SchemaNode): Remark | undefined {
    const { remarks } = this.notes;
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
    if (side === "left") node.partners.push(...(this.notes.lowered.get(path) ?? []));
    node.isHolder = node.partners.length === 0 && node.scopes.length > 0;
    return node;
  }
}
