// The formats of a document's runs, paragraphs and tables. Thousands of runs share a few of them.
import { child, childrenExcept, element, type Element } from "../package/element.ts";
import type { Part } from "../package/package.ts";
import { lookOf, type Script } from "./look.ts";
import type { Format, RunFormat } from "./model.ts";
import { type ListPlace, Numbering } from "./numbering.ts";
import { Styles } from "./styles.ts";
import { rowLook, tableLook } from "./tables.ts";
import { Theme } from "./theme.ts";

const BODY_TEXT_LEVEL = 9;
/** What Word takes where a section says nothing: US Letter, with margins of an inch. */
const USUAL_PAGE = element("w:sectPr", {}, [
  element("w:pgSz", { "w:w": "12240", "w:h": "15840" }),
  element("w:pgMar", {
    "w:top": "1440",
    "w:right": "1440",
    "w:bottom": "1440",
    "w:left": "1440",
    "w:header": "720",
    "w:footer": "720",
  }),
]);

interface ParagraphFormat extends Format {
  style: string | undefined;
  isHeading: boolean;
  mark: RunFormat;
  inList: (ListPlace & { format: RunFormat }) | undefined;
}

export class Formats {
  readonly styles: Styles;
  readonly numbering: Numbering;
  private readonly runs = new Map<string, RunFormat>();
  private readonly paragraphs = new Map<string, ParagraphFormat>();

  constructor(private readonly main: Part) {
    const languages = child(main.related("settings")?.root, "w:themeFontLang")?.attributes;
    this.styles = new Styles(main.related("styles")?.root, new Theme(main.related("theme")?.root, languages));
    this.numbering = new Numbering(main.related("numbering")?.root, this.styles);
  }

  ofRun(paragraphStyle: string | undefined, properties: Element | undefined, script: Script): RunFormat {
    const key = `${script} ${paragraphStyle ?? ""} ${spellingOf(properties)}`;
    let format = this.runs.get(key);
    if (!format) {
      const look = lookOf(this.styles.ofRun(paragraphStyle, properties), script);
      const inherited = properties ? this.ofRun(paragraphStyle, undefined, script).look : look;
      this.runs.set(key, (format = { properties, look, paragraphStyle, inherited, script }));
    }
    return format;
  }

  ofParagraph(properties: Element | undefined): ParagraphFormat {
    if (child(properties, "w:sectPr")) return this.readParagraph(properties);
    const key = spellingOf(properties);
    let format = this.paragraphs.get(key);
    if (!format) this.paragraphs.set(key, (format = this.readParagraph(properties)));
    return format;
  }

  ofTable(table: Element): Format {
    const properties = child(table, "w:tblPr");
    return { properties, look: tableLook(properties, this.styles, this.main.owner.file) };
  }

  ofRow(row: Element, table: Format): Format {
    return { properties: child(row, "w:trPr"), look: rowLook(row, table.properties, this.styles) };
  }

  ofCell(cell: Element): Format {
    const properties = child(cell, "w:tcPr");
    return { properties, look: lookOf(this.styles.layered([properties])) };
  }

  ofSection(properties: Element): Format {
    const look = lookOf(this.styles.layered([USUAL_PAGE, properties]));
    // Word writes a gap for a single column, and a pitch for a grid that is not in use.
    if (!/num (?!1\b)/.test(look.get("w:cols") ?? "")) look.delete("w:cols");
    if (!/type (?!default)/.test(look.get("w:docGrid") ?? "")) look.delete("w:docGrid");
    return { properties, look };
  }

  private readParagraph(properties: Element | undefined): ParagraphFormat {
    const { styles } = this;
    const style = styles.paragraphStyleOf(properties);
    const place = this.numbering.placeOf(properties);
    const level = place?.list.levels[place.level]!.element;
    const inList = place && { ...place, format: this.ofNumber(style, properties, level) };
    const inForce = styles.ofParagraph(properties, level);
    const name = style === undefined ? "Normal" : shownName(styles.nameOf(style));
    const outline = Number(inForce.get("w:outlineLvl")?.attributes["w:val"] ?? BODY_TEXT_LEVEL);
    const isHeading = outline < BODY_TEXT_LEVEL || /^(?:Heading ?\d|Title)$/.test(name);
    const look = new Map([["w:pStyle", name], ...lookOf(inForce)]);
    const mark = this.ofRun(style, child(properties, "w:rPr"), "latin");
    return { properties, look, style, isHeading, mark, inList };
  }

  /** A list's number looks like the paragraph's mark, apart from underlining, and then as its level says. */
  private ofNumber(
    style: string | undefined,
    paragraph: Element | undefined,
    level: Element | undefined,
  ): RunFormat {
    const own = [
      ...childrenExcept(child(paragraph, "w:rPr"), "w:u"),
      ...childrenExcept(child(level, "w:rPr")),
    ];
    return this.ofRun(style, element("w:rPr", {}, own), "latin");
  }
}

/** Word stores some of its own styles in lower case, where other programs store them as Word shows them. */
function shownName(name: string): string {
  const initials = name === name.toLowerCase() ? /^to[ac]\b|(?<=^| )(?!of )./g : /^./;
  return name.replace(initials, (letters) => letters.toUpperCase());
}

function spellingOf(properties: Element | undefined): string {
  if (!properties) return "";
  const { source } = properties;
  return source
    ? source.bytes.toString("latin1", source.start, source.end)
    : JSON.stringify(properties, withoutSource);
}

function withoutSource(key: string, value: unknown): unknown {
  return key === "source" ? undefined : value;
}
