import { child, descendants, element, type Element } from "../package/element.ts";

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

  constructor(root: Element | undefined) {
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

  color(role: string | undefined): string | undefined {
    if (role === undefined) return undefined;
    const slot = COLOR_SLOTS.get(role) ?? role.replace(/^tx/, "dk").replace(/^bg/, "lt");
    const attributes = child(this.colors, `a:${slot}`)?.children[0]?.attributes;
    return attributes?.lastClr ?? attributes?.val;
  }

  private font(role: string | undefined): string | undefined {
    if (role === undefined) return undefined;
    const family = child(this.fonts, role.startsWith("major") ? "a:majorFont" : "a:minorFont");
    const script = role.endsWith("EastAsia") ? "a:ea" : role.endsWith("Bidi") ? "a:cs" : "a:latin";
    return child(family, script)?.attributes.typeface;
  }
}
