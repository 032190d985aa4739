// What identifies an element among its siblings.
import { Trouble } from "../../trouble.ts";
import type { Name } from "../syntax/names.ts";
import { ELEMENT, type Tree } from "../syntax/tree.ts";
import { attributeItem, type Item, nodeItem } from "./item.ts";
import { KEY_RULE, KEY_RULE_EXAMPLES } from "./options.ts";

/** These name something outside the document, such as a package. */
const REFERENCE_KEYS = [
  "*=@Include",
  "*=@Update",
  "*=@Remove",
  "*=groupId+artifactId+type?+classifier?",
  "plugin=artifactId",
];

/** Tried in this order. `*` is any element, and a part with `?` may be missing. */
const BUILT_IN_KEYS = [
  ..."xml:id id Id ID android:id android:name x:Key x:Name name Name key Key"
    .split(" ")
    .map((name) => `*=@${name}`),
  ...REFERENCE_KEYS,
  "*=id",
];

/** Its name says what it calls, and it may well stand twice. */
const NEVER_GUESSED = "call-template";

const ASSEMBLY_QUALIFIERS = /,\s*(Version|Culture|PublicKeyToken|processorArchitecture)=.*/is;

export interface KeyRule {
  text: string;
  element: string;
  parts: readonly KeyPart[];
  /** The user asked for it, so elements that differ in it are never taken for one. */
  binding: boolean;
  /** With another key, the element is about another thing; it was not just renamed. */
  namesAnother: boolean;
}

export interface KeyPart {
  name: string;
  isAttribute: boolean;
  optional: boolean;
}

/** With `guesses` from the settings, even none, the built-in ones are tried after them. */
export function keyRules(chosen: readonly string[], guesses?: readonly string[]): KeyRule[] {
  const guessed = guesses ? [...guesses, ...BUILT_IN_KEYS] : [];
  return [...chosen.map((text) => parseRule(text, true)), ...guessed.map((text) => parseRule(text, false))];
}

function parseRule(text: string, binding: boolean): KeyRule {
  const [, element, parts] = KEY_RULE.exec(text) ?? [];
  if (element === undefined) throw new Trouble(`--key: "${text}" is not like ${KEY_RULE_EXAMPLES}`);
  const partOf = (part: string): KeyPart => ({
    name: part.replace(/^@|\?$/g, ""),
    isAttribute: part.startsWith("@"),
    optional: part.endsWith("?"),
  });
  return {
    text,
    element,
    parts: parts!.split("+").map(partOf),
    binding,
    namesAnother: REFERENCE_KEYS.includes(text),
  };
}

/** A name without a prefix stands for that name with any prefix. */
export function isCalled({ qualified, local }: Name, name: string): boolean {
  return qualified === name || local === name;
}

export function appliesTo({ element, binding }: KeyRule, name: Name): boolean {
  return element === "*" ? binding || name.local !== NEVER_GUESSED : isCalled(name, element);
}

/** In `Newtonsoft.Json, Version=9.0.0.0, Culture=neutral`, what follows the name is a property of what is named. */
export function identifyingPart(value: string, { binding }: KeyRule): string {
  return binding ? value : value.replace(ASSEMBLY_QUALIFIERS, "");
}

/** The rules that can apply to anything in `tree`. Most documents have the names of only one or two. */
export function rulesUsableIn(tree: Tree, rules: readonly KeyRule[]): KeyRule[] {
  const names = new Set(tree.names.flatMap(({ qualified, local }) => [qualified, local]));
  return rules.filter(({ parts }) => parts.every(({ name, optional }) => optional || names.has(name)));
}

/** The attributes or children of `element` that `part` names. */
export function findPart(tree: Tree, element: number, { name, isAttribute }: KeyPart): Item[] {
  const found: Item[] = [];
  if (isAttribute) {
    for (let each = tree.firstAttribute[element]!; each < tree.firstAttribute[element + 1]!; each++) {
      if (tree.attributeNameOf(each).qualified === name) found.push(attributeItem(tree, each, element));
    }
  } else {
    for (let child = element + 1; child < tree.next[element]!; child = tree.next[child]!) {
      if (tree.kind[child] === ELEMENT && isCalled(tree.nameOf(child), name))
        found.push(nodeItem(tree, child));
    }
  }
  return found;
}
