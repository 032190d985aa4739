// Lists, and the numbers that their items show (ECMA-376, part 1, 17.9).
import { child, childrenNamed, descendants, type Element, isOn, valueOf } from "../package/element.ts";
import { numeral } from "./numerals.ts";
import type { Styles } from "./styles.ts";

const LEVELS = 9;
/** The bullets of the Symbol and Wingdings fonts, which have private code points. */
const BULLETS = new Map(Object.entries({ "\uf0b7": "•", "\uf0a7": "▪", "\uf0d8": "➢", "\uf0fc": "✓" }));

export interface ListPlace {
  list: List;
  level: number;
}

export interface ListNumber {
  /** What stands before the text: `2.1`, `(a)`, a bullet. */
  label: string;
  /** All that decides the label, apart from the items before. */
  definition: string;
}

export interface List {
  id: string;
  element: Element;
  abstract: Element;
  /** Lists with the same family differ in nothing but their ids. */
  family: string;
  levels: readonly Level[];
}

interface Level {
  element: Element | undefined;
  format: string;
  pattern: string;
  start: number;
  isRestarted: boolean;
}

export class Numbering {
  private readonly lists = new Map<string, List>();
  private readonly instances = new Map<string | undefined, Element>();
  private readonly abstracts = new Map<string | undefined, Element>();
  private highestId = 0;

  constructor(
    root: Element | undefined,
    private readonly styles: Styles,
  ) {
    for (const each of root?.children ?? [])
      if (each.name === "w:num" || each.name === "w:abstractNum") this.add(each);
  }

  add(definition: Element): void {
    const id = definition.attributes[`${definition.name}Id`];
    (definition.name === "w:num" ? this.instances : this.abstracts).set(id, definition);
    this.highestId = Math.max(this.highestId, Number(id) || 0);
  }

  /** For a definition that is yet to be added. */
  freeId(): string {
    return String(++this.highestId);
  }

  /** The list and the level that a paragraph's properties ask for, themselves or through their style. */
  placeOf(properties: Element | undefined): ListPlace | undefined {
    const style = this.styles.paragraphStyleOf(properties);
    const layers = [...this.styles.layersOf(style, "w:pPr"), properties].map((each) =>
      child(each, "w:numPr"),
    );
    const latest = (name: string): string | undefined =>
      layers.map((layer) => valueOf(layer, name)).findLast((value) => value !== undefined);
    const list = this.list(latest("w:numId") ?? "0");
    if (!list) return undefined;
    const linked = list.levels.findIndex(({ element }) => style && valueOf(element, "w:pStyle") === style);
    const level = Number(latest("w:ilvl") ?? Math.max(linked, 0));
    return list.levels[level]?.element ? { list, level } : undefined;
  }

  list(id: string): List | undefined {
    const list = this.lists.get(id) ?? this.read(id);
    if (list) this.lists.set(id, list);
    return list;
  }

  private read(id: string): List | undefined {
    const element = this.instances.get(id);
    const abstract = element && this.abstractOf(element);
    if (!element || !abstract) return undefined;
    const overrides = childrenNamed(element, "w:lvlOverride");
    const levels = Array.from({ length: LEVELS }, (_, level): Level => {
      const isAtLevel = ({ attributes }: Element): boolean => attributes["w:ilvl"] === String(level);
      const override = overrides.find(isAtLevel);
      const own = child(override, "w:lvl") ?? childrenNamed(abstract, "w:lvl").find(isAtLevel);
      const restart = valueOf(override, "w:startOverride");
      return {
        element: own,
        format: (own && descendants(own, "w:numFmt").at(-1)?.attributes["w:val"]) ?? "decimal",
        pattern: valueOf(own, "w:lvlText") ?? "",
        start: Number(restart ?? valueOf(own, "w:start")) || 0,
        isRestarted: restart !== undefined,
      };
    });
    const family = overrides.length > 0 ? id : `like ${abstract.attributes["w:abstractNumId"]!}`;
    return { id, element, abstract, family, levels };
  }

  /** A definition may only point to a list style, whose own list has the levels. */
  private abstractOf(instance: Element): Element | undefined {
    const direct = this.abstracts.get(valueOf(instance, "w:abstractNumId"));
    const style = this.styles.get(valueOf(direct, "w:numStyleLink") ?? "");
    const linked = this.instances.get(valueOf(child(child(style, "w:pPr"), "w:numPr"), "w:numId"));
    return (linked && this.abstracts.get(valueOf(linked, "w:abstractNumId"))) ?? direct;
  }
}

/** Numbers the items of one part. A list in a header or a note does not go on from the body's. */
export class ListCounter {
  /** The latest number at each level. Lists of one abstract definition count on together. */
  private readonly counters = new Map<Element, (number | undefined)[]>();
  private readonly begun = new Set<Level>();

  /** Counts one more item, so it must be called in reading order. */
  next({ list, level }: ListPlace): ListNumber {
    const { levels, abstract } = list;
    const own = levels[level]!;
    const counters = this.counters.get(abstract) ?? [];
    this.counters.set(abstract, counters);
    for (let above = 0; above < level; above++) counters[above] ??= levels[above]!.start;
    const startsAnew = own.isRestarted && !this.begun.has(own);
    this.begun.add(own);
    counters[level] = startsAnew ? own.start : (counters[level] ?? own.start - 1) + 1;
    for (let below = level + 1; below < LEVELS; below++)
      if (level < Number(valueOf(levels[below]!.element, "w:lvlRestart") ?? LEVELS))
        counters[below] = undefined;

    if (own.format === "bullet") {
      const label = BULLETS.get(own.pattern) ?? own.pattern;
      return { label, definition: `${level} ${label}` };
    }
    const isLegal = isOn(child(own.element, "w:isLgl"));
    const label = own.pattern.replace(/%([1-9])/g, (_, digit: string) => {
      const { start, format } = levels[Number(digit) - 1]!;
      return numeral(counters[Number(digit) - 1] ?? start, isLegal ? "decimal" : format);
    });
    const above = levels.slice(0, level + 1).map(({ format, start }) => `${format} ${start}`);
    return { label, definition: [own.pattern, isLegal, ...above].join() };
  }
}
