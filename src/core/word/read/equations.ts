import { canonical } from "../package/canonical.ts";
import { child, childrenNamed, type Element } from "../package/element.ts";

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
