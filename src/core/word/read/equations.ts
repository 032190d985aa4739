import { canonical } from "../package/canonical.ts";
import { child, childrenNamed, descendants, type Element } from "../package/element.ts";
import { wordNames } from "../package/namespaces.ts";
import { type Look, lookOf } from "./look.ts";
import type { Styles } from "./styles.ts";

/** An equation has its own font, and its own marks for bold and italic. */
const SHOWN = wordNames("color highlight shd sz strike u vanish");

const isProperties = ({ name }: Element): boolean => name.endsWith("Pr");

/** An equation on one line, such as `x^2+(a+b)/2`. */
export function linearForm(element: Element): string {
  const { name } = element;
  const all = (part: string): string[] => childrenNamed(element, `m:${part}`).map(linearForm);
  const one = (part: string, before = ""): string => {
    const [text = ""] = all(part);
    return text && before + (/^(?:[\p{L}\p{N}]+|\(.*\)|.)$/u.test(text) ? text : `(${text})`);
  };
  const sign = (property: string, usual: string): string =>
    child(child(element, `${name}Pr`), `m:${property}`)?.attributes["m:val"] ?? usual;
  switch (name) {
    case "m:t":
    case "w:t":
      return element.text;
    case "m:f":
      return one("num") + one("den", "/");
    case "m:sSup":
    case "m:sSub":
    case "m:sSubSup":
      return one("e") + one("sub", "_") + one("sup", "^");
    case "m:rad":
      return `${one("deg")}√${one("e")}`;
    case "m:nary":
      return `${sign("chr", "∫")}${one("sub", "_")}${one("sup", "^")} ${all("e").join("")}`;
    case "m:d":
      return sign("begChr", "(") + all("e").join(sign("sepChr", "|")) + sign("endChr", ")");
    case "m:func":
      return [...all("fName"), ...all("e")].join(" ");
    case "m:m":
      return all("mr").join("; ");
    case "m:mr":
      return all("e").join(", ");
    default:
      return isProperties(element) ? "" : element.children.map(linearForm).join("");
  }
}

/** The same for the same equation, however its runs are split. */
export function structureOf(element: Element): string {
  const { name, children } = element;
  if (name === "m:r") {
    const style = child(element, "m:rPr");
    const mark = style?.children.length ? canonical(style) : "";
    return linearForm(element).replace(/./gsu, (character) => `${mark}${character} `);
  }
  if (!name.startsWith("m:") || name === "m:ctrlPr") return linearForm(element);
  const content = children.map(structureOf).join("");
  if (children.length === 0 && !isProperties(element)) return canonical(element);
  return content || !isProperties(element) ? `<${name}>${content}</>` : "";
}

/** For each property that is applied in an equation, its values with the symbols that have them. */
export function equationLook(equation: Element, styles: Styles): Look {
  const runs = descendants(equation, "m:r").map((run) => ({
    text: linearForm(run),
    look: lookOf(styles.layered([child(run, "w:rPr")])),
  }));
  const values = SHOWN.map((name) => {
    const symbols = new Map<string, string>();
    for (const { text, look } of runs) {
      const value = look.get(name);
      if (value && text) symbols.set(value, (symbols.get(value) ?? "") + text);
    }
    return [name, [...symbols].map(([value, text]) => `${value} for ${text}`).join(", ")] as const;
  });
  return new Map(values.filter(([, value]) => value));
}
