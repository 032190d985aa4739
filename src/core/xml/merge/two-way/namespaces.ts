import { opposite, type Side } from "../../../sides.ts";
import { type Edit, itemOf } from "../../compare/edit.ts";
import { ATTRIBUTE, type Item, nameSpan } from "../../compare/item.ts";
import type { Reading } from "../../compare/reading.ts";
import { ELEMENT } from "../../syntax/tree.ts";
import { declarationOf, inheritedNamespaces } from "../transplant.ts";
import type { Splices } from "./splices.ts";

/** The target's namespace declarations as they will be once merged, and those that copied items need besides. */
export class Bindings {
  private readonly declarations: Map<number, Map<string, string>>;

  constructor(
    private readonly source: Reading,
    private readonly target: Reading,
    chosen: readonly Edit[],
    targetSide: Side,
    private readonly splices: Splices,
  ) {
    this.declarations = structuredClone(target.tree.declarations);
    for (const edit of chosen) {
      const from = itemOf(edit, opposite(targetSide));
      const item = from ?? itemOf(edit, targetSide)!;
      const prefix =
        item.kind === ATTRIBUTE
          ? (from ? source : target).tree.attributeNameOf(item.index).declares
          : undefined;
      if (prefix === undefined || edit.type === "moved") continue;
      const declared = this.declaredOn((edit.left ?? edit.right!).alignment.parents[targetSide]);
      if (from) declared.set(prefix, source.tree.namespaceAt(from.parent, prefix)!);
      else declared.delete(prefix);
    }
  }

  /** What an element that is copied into `parent` must declare to mean there what it meant. */
  declarationsFor(donor: Reading, element: Item, parent: number): string {
    return this.lacking(inheritedNamespaces(donor, element), parent)
      .map(([prefix, uri]) => declarationOf(prefix, uri))
      .join("");
  }

  /** Declares on `element` what a copied name or value needs. Gives the reason if that would change what others mean. */
  provide(item: Item, element: number): string | undefined {
    const { source, target } = this;
    const name = item.kind === ELEMENT ? source.tree.nameOf(item.index) : undefined;
    const needed = name ? new Map([[name.prefix, name.uri]]) : inheritedNamespaces(source, item);
    for (const [prefix, uri] of this.lacking(needed, element)) {
      if (target.tree.namespaceAt(element, prefix, this.declarations) === undefined) {
        this.declaredOn(element).set(prefix, uri);
        this.splices.insert(nameSpan(target.tree, element).end, [declarationOf(prefix, uri)]);
      } else if (!target.rules.declarationsCount) {
        return `${prefix ? `the prefix "${prefix}"` : "a name without a prefix"} stands for another namespace in ${target.document.name}`;
      }
    }
    return undefined;
  }

  private lacking(needed: ReadonlyMap<string, string>, element: number): [prefix: string, uri: string][] {
    const { tree, rules } = this.target;
    return [...needed].filter(([prefix, uri]) => {
      const bound = tree.namespaceAt(element, prefix, this.declarations);
      return rules.namespacesCount ? bound !== uri : bound === undefined;
    });
  }

  private declaredOn(element: number): Map<string, string> {
    const declared = this.declarations.get(element) ?? new Map<string, string>();
    this.declarations.set(element, declared);
    return declared;
  }
}
