import { mix } from "../../../sequence/hash.ts";
import { ELEMENT } from "../../syntax/tree.ts";
import { Paths } from "../../xpath/paths.ts";
import { Digests } from "../digests.ts";
import { attributeItem, type Item, nodeItem, textItem } from "../item.ts";
import { appliesTo, findPart, identifyingPart, isCalled, type KeyRule, rulesUsableIn } from "../keys.ts";
import { isNumber } from "../numbers.ts";
import type { Reading } from "../reading.ts";

/** Below the children, likeness is judged by the first nodes only, or deep nesting would be quadratic. */
const MOST_SAMPLED_NODES = 200;
const MOST_SAMPLED_CHARACTERS = 2000;
const WORD = /[\p{L}\p{N}]+/gu;

/** What tells an element from its siblings. Only identities by the same rule can be compared. */
export interface Identity extends Pick<KeyRule, "binding" | "namesAnother"> {
  rule: string;
  value: string;
}

/** One side of a comparison, with all that is worked out once for the whole document. */
export class Operand {
  readonly digests: Digests;
  readonly keyRules: readonly KeyRule[];
  private knownShapes: Digests | undefined;
  private knownPaths: Paths | undefined;

  constructor(readonly reading: Reading) {
    this.digests = new Digests(reading);
    this.keyRules = rulesUsableIn(reading.tree, reading.rules.keys);
  }

  get paths(): Paths {
    return (this.knownPaths ??= new Paths(this.reading.document, this.keyRules, (value) =>
      this.digests.of(value),
    ));
  }

  /** Digests in which all numbers are alike. */
  get shapes(): Digests {
    return (this.knownShapes ??= new Digests(this.reading, true));
  }

  /** Throws `Trouble` unless about so many more bytes fit into memory. */
  claim(bytes: number): void {
    this.reading.document.source.claim?.(bytes);
  }

  /** For each of `items`, its key by the first rule under which no other of them has the same. */
  keysOf(items: readonly Item[]): (Identity | undefined)[] {
    const keys = new Array<Identity | undefined>(items.length);
    for (const rule of this.keyRules) {
      const found = items.map((item) => this.keyOf(item, rule));
      const counts = new Map<string | undefined, number>();
      for (const key of found) counts.set(key?.value, (counts.get(key?.value) ?? 0) + 1);
      for (const [index, key] of found.entries()) if (key && counts.get(key.value) === 1) keys[index] ??= key;
    }
    return keys;
  }

  mayHaveBindingKey({ kind, index }: Item): boolean {
    const { tree } = this.reading;
    return (
      kind === ELEMENT && this.keyRules.some((rule) => rule.binding && appliesTo(rule, tree.nameOf(index)))
    );
  }

  /** Its key by the first rule that fits, unique or not. */
  firstKeyOf(item: Item): Identity | undefined {
    for (const rule of this.keyRules) {
      const key = this.keyOf(item, rule);
      if (key) return key;
    }
    return undefined;
  }

  /** What `--match-by` pairs the element by. Siblings may share it. */
  signatureOf(item: Item): Identity | undefined {
    const { reading } = this;
    const { matchBy } = reading.rules;
    if (!matchBy || item.kind !== ELEMENT) return undefined;
    const { attributes, text } = matchBy;
    const parts = reading
      .attributesOf(item.index)
      .filter(
        ({ index }) =>
          attributes === "all" ||
          attributes.some((name) => isCalled(reading.tree.attributeNameOf(index), name)),
      )
      .map((attribute) => `${reading.nameOf(attribute)}=${reading.valueOf(attribute)}`);
    const value = [reading.nameOf(item), ...parts.sort(), text ? reading.textOf(item.index) : ""].join("\0");
    return { rule: "signature", value, binding: false, namesAnother: false };
  }

  /** Sorted hashes of the item's small parts: attributes, innermost children, and the words of its own text. */
  featuresOf(item: Item): Int32Array {
    const { reading, digests } = this;
    const { tree, rules } = reading;
    if (item.kind !== ELEMENT) return Int32Array.from(wordHashes(reading.valueOf(item))).sort();

    const features: number[] = [];
    const end = rules.depthCounts ? tree.next[item.index]! : item.index + 1;
    let deepSamples = MOST_SAMPLED_NODES;
    for (let node = item.index; node < end;) {
      const counts = reading.nodeCounts(node);
      const goesIn = counts && tree.hasChildren(node) && (node === item.index || deepSamples > 0);
      if (counts) {
        for (const each of tree.attributesOf(node)) {
          if (reading.attributeCounts(each)) features.push(digests.of(attributeItem(tree, each, node)));
        }
        if (node > item.index && !goesIn) features.push(digests.of(nodeItem(tree, node)));
      }
      if (tree.parent[node] !== item.index) deepSamples--;
      node = goesIn ? node + 1 : tree.next[node]!;
    }
    if (rules.depthCounts && reading.keepsSpace(item.index)) features.push(...this.textFeatures(item.index));
    return Int32Array.from(features).sort();
  }

  /** The first numbers in the item, in an order that is the same for items of one shape. */
  numbersOf(item: Item): string[] {
    const { reading, shapes } = this;
    const sorted = (items: Item[], orderCounts: boolean): Item[] =>
      orderCounts
        ? items
        : items.sort((a, b) => shapes.of(a) - shapes.of(b) || this.sizeOf(a) - this.sizeOf(b));
    const found = [item];
    for (let at = 0; at < found.length && at < MOST_SAMPLED_NODES; at++) {
      const { kind, index } = found[at]!;
      if (kind !== ELEMENT) continue;
      const parts = [
        ...sorted(reading.attributesOf(index), false),
        ...sorted(reading.childrenOf(index), reading.rules.childOrderCounts),
      ];
      found.push(...parts.slice(0, MOST_SAMPLED_NODES));
    }
    return found.flatMap((each) => (each.kind === ELEMENT ? [] : reading.valueOf(each))).filter(isNumber);
  }

  private sizeOf(item: Item): number {
    return item.kind === ELEMENT ? Number(this.reading.textOf(item.index)) || 0 : 0;
  }

  /** Beside attributes, a text is one feature. By itself it is all there is to go by. */
  private textFeatures(element: number): number[] {
    const { reading } = this;
    const { tree } = reading;
    if (tree.hasChildren(element) || tree.attributesOf(element).length === 0)
      return wordHashes(reading.textOf(element));
    const text = textItem(element, tree.contentStart[element]!, tree.contentEnd[element]!);
    return text.end > text.start && reading.counts(text) ? [this.digests.of(text)] : [];
  }

  private keyOf(item: Item, rule: KeyRule): Identity | undefined {
    const { reading } = this;
    if (item.kind !== ELEMENT || !appliesTo(rule, reading.tree.nameOf(item.index))) return undefined;
    let value = `${reading.nameOf(item)}\0${rule.text}`;
    for (const part of rule.parts) {
      const [found] = findPart(reading.tree, item.index, part);
      const counts = found !== undefined && reading.counts(found);
      if (!counts && !part.optional) return undefined;
      value += `\0${!counts ? "" : part.isAttribute ? identifyingPart(reading.valueOf(found), rule) : reading.textOf(found.index).trim()}`;
    }
    return { rule: rule.text, value, binding: rule.binding, namesAnother: rule.namesAnother };
  }
}

function wordHashes(text: string): number[] {
  return Array.from(text.slice(0, MOST_SAMPLED_CHARACTERS).match(WORD) ?? [], (word) => {
    let hash = 0;
    for (let at = 0; at < word.length; at++) hash = mix(hash, word.charCodeAt(at));
    return hash;
  });
}
