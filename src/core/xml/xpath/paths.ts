// Writes the XPath that selects an item: by key where there is one, else by position.
import { firstIndexWhere } from "../../sequence/search.ts";
import { ATTRIBUTE, isProlog, type Item, textItem, valueOf } from "../compare/item.ts";
import { appliesTo, findPart, type KeyRule } from "../compare/keys.ts";
import type { XmlDocument } from "../syntax/document.ts";
import { type Name, XML_NAMESPACE } from "../syntax/names.ts";
import { COMMENT, DOCTYPE, ELEMENT, INSTRUCTION, TOP, type Tree } from "../syntax/tree.ts";
import { xpathChildren } from "./dom.ts";

/** A key must be short, printable and quotable to serve in a path. */
const USABLE_KEY = /^(?:[^'\p{C}]{0,200}|[^"\p{C}]{0,200})$/u;

export interface Path {
  /** Works in any XPath tool, with no prefix bound. */
  portable: string;
  /** For people, and for `--ignore` and `--select`: names are as the document writes them. */
  short: string;
  /** Like `short`, without positions. */
  keyed: string;
}

/** With fewer nodes in it, an element's children are quicker to list again than to keep. */
const LEAST_NODES_WORTH_KEEPING = 32;

const NOWHERE: Path = { portable: "", short: "", keyed: "" };

/** The elements of one name in one parent. */
interface Namesakes {
  elements: number[];
  /** For each rule that was tried, the hashes of their keys. Nothing if the rule is ambiguous here. */
  sortedKeys: Map<KeyRule, Float64Array | undefined>;
}

export class Paths {
  private readonly tree: Tree;
  /** The element that was last asked for, after its ancestors. The next one is mostly close by. */
  private readonly trail = [{ element: TOP, path: NOWHERE }];
  private readonly namesakes = new Map<number, Map<string, Namesakes>>();
  private readonly others = new Map<string, Item[]>();
  /** Without a binding, only `name()` can select these. */
  private readonly namespaced: ReadonlySet<string>;

  constructor(
    private readonly document: XmlDocument,
    private readonly keyRules: readonly KeyRule[],
    private readonly hashOf: (value: Item) => number,
  ) {
    this.tree = document.tree;
    this.namespaced = new Set(
      this.tree.names.filter(({ uri }) => uri && uri !== XML_NAMESPACE).map(({ qualified }) => qualified),
    );
  }

  of(item: Item): Path {
    if (item.kind === ELEMENT) return this.ofElement(item.index);
    if (isProlog(item))
      return { portable: "/", short: item.kind === DOCTYPE ? "DOCTYPE" : "XML declaration", keyed: "" };
    return joined(
      this.ofElement(item.parent),
      item.kind === ATTRIBUTE ? this.attributeStep(item.index) : this.leafStep(item),
    );
  }

  private ofElement(element: number): Path {
    const { tree, trail } = this;
    const holdsIt = (above: number): boolean => above <= element && element < tree.next[above]!;
    while (!holdsIt(trail.at(-1)!.element)) trail.pop();
    const unknown: number[] = [];
    for (let each = element; each !== trail.at(-1)!.element; each = tree.parent[each]!) unknown.push(each);
    for (const each of unknown.reverse())
      trail.push({ element: each, path: joined(trail.at(-1)!.path, this.elementStep(each)) });
    return trail.at(-1)!.path;
  }

  private elementStep(element: number): Path {
    const name = this.tree.nameOf(element);
    const step = this.nameTest(name, "");
    if (this.tree.parent[element] === TOP) return step;

    const namesakes = this.namesakesOf(element);
    const rule = this.keyRules.find(
      (each) => appliesTo(each, name) && this.identifies(each, element, namesakes),
    );
    if (rule)
      return this.keyParts(element, rule).reduce((path, part) => this.withPredicate(path, part), step);
    const { elements } = namesakes;
    return withPosition(
      step,
      firstIndexWhere(elements.length, (index) => elements[index]! >= element),
      elements.length,
    );
  }

  private attributeStep(attribute: number): Path {
    const name = this.tree.attributeNameOf(attribute);
    const step = this.nameTest(name, "@");
    return name.declares === undefined
      ? step
      : { ...step, portable: `namespace::${name.declares || "*[name()='']"}` };
  }

  private leafStep(item: Item): Path {
    const test = this.leafTest(item);
    const cacheKey = `${item.parent} ${test}`;
    const alike =
      this.others.get(cacheKey) ??
      xpathChildren(this.tree, item.parent).filter(
        (each) => each.kind !== ELEMENT && this.leafTest(each) === test,
      );
    if (this.isWorthKeeping(item.parent)) this.others.set(cacheKey, alike);
    const position = firstIndexWhere(alike.length, (index) => alike[index]!.end > item.start);
    return withPosition({ portable: test, short: test, keyed: test }, position, alike.length);
  }

  private leafTest({ kind, index }: Item): string {
    if (kind === INSTRUCTION) return `processing-instruction('${this.tree.nameOf(index).qualified}')`;
    return kind === COMMENT ? "comment()" : "text()";
  }

  private nameTest({ qualified, prefix }: Name, axis: "@" | ""): Path {
    const needsBinding = this.namespaced.has(qualified) && (prefix !== "" || axis === "");
    const short = axis + qualified;
    return { portable: needsBinding ? `${axis}*[name()='${qualified}']` : short, short, keyed: short };
  }

  private withPredicate(step: Path, part: Item): Path {
    const test =
      part.kind === ATTRIBUTE
        ? this.attributeStep(part.index)
        : this.nameTest(this.tree.nameOf(part.index), "");
    const value = this.stringOf(part);
    const literal = value.includes("'") ? `"${value}"` : `'${value}'`;
    return mapPath(step, (text, form) => `${text}[${test[form]}=${literal}]`);
  }

  private identifies(rule: KeyRule, element: number, { elements, sortedKeys }: Namesakes): boolean {
    const parts = this.keyParts(element, rule);
    if (parts.length === 0 || !parts.every((part) => USABLE_KEY.test(this.stringOf(part)))) return false;
    if (!sortedKeys.has(rule)) sortedKeys.set(rule, this.keysOf(elements, rule)?.sort());
    const keys = sortedKeys.get(rule);
    const key = this.keyOf(parts);
    return (
      keys !== undefined && keys[firstIndexWhere(keys.length, (index) => keys[index]! >= key) + 1] !== key
    );
  }

  private keysOf(elements: readonly number[], rule: KeyRule): Float64Array | undefined {
    const keys = new Float64Array(elements.length);
    const partCount = rule.parts.filter(({ optional }) => !optional).length;
    for (let at = 0; at < keys.length; at++) {
      const parts = this.keyParts(elements[at]!, rule);
      // A predicate holds if any child of the name fits it, with all the text inside that child.
      if (
        parts.length > partCount ||
        parts.some(({ kind, index }) => kind === ELEMENT && this.tree.hasChildren(index))
      )
        return undefined;
      keys[at] = this.keyOf(parts);
    }
    return keys;
  }

  /** Nothing unless the element has every part that the rule requires. */
  private keyParts(element: number, rule: KeyRule): Item[] {
    const parts: Item[] = [];
    for (const part of rule.parts) {
      if (part.optional) continue;
      const found = findPart(this.tree, element, part);
      if (found.length === 0) return [];
      for (const each of found) parts.push(each);
    }
    return parts;
  }

  /** Equal keys have equal hashes. Should two others collide, the path only goes by position. */
  private keyOf(parts: readonly Item[]): number {
    return parts.reduce((sum, part) => sum + this.hashOf(this.valueIn(part)), 0);
  }

  private stringOf(part: Item): string {
    return valueOf(this.document, this.valueIn(part));
  }

  private valueIn(part: Item): Item {
    const { kind, index } = part;
    return kind === ATTRIBUTE
      ? part
      : textItem(index, this.tree.contentStart[index]!, this.tree.contentEnd[index]!);
  }

  private namesakesOf(element: number): Namesakes {
    const { tree } = this;
    const parent = tree.parent[element]!;
    const byName = this.namesakes.get(parent) ?? childrenByName(tree, parent);
    if (this.isWorthKeeping(parent)) this.namesakes.set(parent, byName);
    return byName.get(tree.nameOf(element).qualified)!;
  }

  private isWorthKeeping(parent: number): boolean {
    return this.tree.next[parent]! - parent > LEAST_NODES_WORTH_KEEPING;
  }
}

function childrenByName(tree: Tree, parent: number): Map<string, Namesakes> {
  const byName = new Map<string, Namesakes>();
  for (let child = parent + 1; child < tree.next[parent]!; child = tree.next[child]!) {
    if (tree.kind[child] !== ELEMENT) continue;
    const { qualified } = tree.nameOf(child);
    const known = byName.get(qualified);
    if (known) known.elements.push(child);
    else byName.set(qualified, { elements: [child], sortedKeys: new Map() });
  }
  return byName;
}

function mapPath(path: Path, convert: (text: string, form: keyof Path) => string): Path {
  return {
    portable: convert(path.portable, "portable"),
    short: convert(path.short, "short"),
    keyed: convert(path.keyed, "keyed"),
  };
}

function joined(parent: Path, step: Path): Path {
  return mapPath(parent, (text, form) => `${text}/${step[form]}`);
}

function withPosition(step: Path, index: number, count: number): Path {
  return count > 1
    ? mapPath(step, (text, form) => (form === "keyed" ? text : `${text}[${index + 1}]`))
    : step;
}
