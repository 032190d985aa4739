import { type Attributes, child, descendants, element, type Element } from "../package/element.ts";

const COLOR_SLOTS = new Map(
  Object.entries({
    text1: "dk1",
    dark1: "dk1",
    text2: "dk2",
    dark2: "dk2",
    background1: "lt1",
    light1: "lt1",
    background2: "lt2",
    light2: "lt2",
    hyperlink: "hlink",
    followedHyperlink: "folHlink",
  }),
);

const SCRIPTS = Object.entries({
  ja: "Jpan",
  ko: "Hang",
  "zh-CN": "Hans",
  "zh-SG": "Hans",
  zh: "Hant",
  ar: "Arab",
  fa: "Arab",
  he: "Hebr",
  th: "Thai",
  hi: "Deva",
});

const FONT_SLOTS = [
  ["w:ascii", "w:asciiTheme"],
  ["w:hAnsi", "w:hAnsiTheme"],
  ["w:eastAsia", "w:eastAsiaTheme"],
  ["w:cs", "w:cstheme"],
] as const;

/** The fonts and colours that properties name by their role. */
export class Theme {
  private readonly colors: Element | undefined;
  private readonly fonts: Element | undefined;

  /** `languages` is the setting that says which of a theme's fonts serve for other scripts than Latin. */
  constructor(
    root: Element | undefined,
    private readonly languages: Attributes = {},
  ) {
    [this.colors] = root ? descendants(root, "a:clrScheme") : [];
    [this.fonts] = root ? descendants(root, "a:fontScheme") : [];
  }

  /** `property` with real names and colours, so that it means the same in any document. */
  resolved(property: Element): Element {
    const { name, attributes } = property;
    if (name === "w:rFonts") {
      const fonts = FONT_SLOTS.flatMap(([slot, role]) => {
        const font = this.font(attributes[role]) ?? attributes[slot];
        return font ? [[slot, font] as const] : [];
      });
      return element(name, Object.fromEntries(fonts));
    }
    if (name !== "w:color") return property;
    // Word keeps the value of a tint or a shade up to date.
    const isPure = !attributes["w:themeTint"] && !attributes["w:themeShade"];
    const color = (isPure ? this.color(attributes["w:themeColor"]) : undefined) ?? attributes["w:val"];
    return element(name, { "w:val": color ?? "auto" });
  }

  /** For a drawing's colour that is named by its role. */
  colorIn({ name, attributes }: Element): string | undefined {
    return name === "a:schemeClr" ? this.color(attributes.val) : undefined;
  }

  private color(role: string | undefined): string | undefined {
    if (role === undefined) return undefined;
    const slot = COLOR_SLOTS.get(role) ?? role.replace(/^tx/, "dk").replace(/^bg/, "lt");
    const attributes = child(this.colors, `a:${slot}`)?.children[0]?.attributes;
    return attributes?.lastClr ?? attributes?.val;
  }

  private font(role: string | undefined): string | undefined {
    if (role === undefined) return undefined;
    const family = child(this.fonts, role.startsWith("major") ? "a:majorFont" : "a:minorFont");
    const [slot, language = ""] = role.endsWith("EastAsia")
      ? ["a:ea", this.languages["w:eastAsia"]]
      : role.endsWith("Bidi")
        ? ["a:cs", this.languages["w:bidi"]]
        : ["a:latin"];
    const script = SCRIPTS.find(([start]) => language.startsWith(start))?.[1];
    const ofScript = family?.children.find(({ attributes }) => script && attributes.script === script);
    return [child(family, slot), ofScript].map((each) => each?.attributes.typeface).find(Boolean);
  }
}
