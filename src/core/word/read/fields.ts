// Gathers the runs of a field into one group: start, code and separator, then the result, then the end.
import { canonical } from "../package/canonical.ts";
import { child, descendants, isOn, textElement, valueOf } from "../package/element.ts";
import { type Group, type Inline, isGroup, type Item, type Span } from "./model.ts";

/** In a header or a footer, Word works these out for each page, so the stored result means nothing. */
const PER_PAGE = /^(?:PAGE|NUMPAGES|SECTIONPAGES)\b/i;

interface Open {
  head: Inline[];
  /** Nothing until the separator. */
  result?: Inline[];
}

export function gatherFields(inlines: Inline[], isMargin: boolean): Inline[] {
  if (!inlines.some(fieldCharacterOf)) return inlines;
  const outermost: Inline[] = [];
  const open: Open[] = [];
  const current = (): Inline[] => open.at(-1)?.result ?? open.at(-1)?.head ?? outermost;
  for (const inline of inlines) {
    const type = fieldCharacterOf(inline);
    if (type === "begin") open.push({ head: [] });
    if (type === "end") {
      const field = open.pop();
      current().push(field ? whole(field, inline, isMargin) : group("field-end", [], [], [inline]));
    } else {
      current().push(inline);
      if (type === "separate" && open.length > 0) open.at(-1)!.result ??= [];
    }
  }
  for (let field = open.pop(); field; field = open.pop())
    current().push(group("field-start", field.head, [], []), ...(field.result ?? []));
  return outermost;
}

function whole({ head, result = [] }: Open, end: Inline, isMargin: boolean): Group {
  const markers = result.filter(({ kind }) => kind === "marker");
  if (markers.length === result.length) return group("field", [...head, ...markers], [], [end]);
  const spans = result.filter((each) => each.kind === "text");
  const isPageNumber =
    isMargin && PER_PAGE.test(codeOf(head)) && spans.length + markers.length === result.length;
  return group("field", head, isPageNumber ? [anyNumber(spans), ...markers] : result, [end]);
}

/** Equal to any other that looks the same. */
function anyNumber(spans: readonly Span[]): Item {
  const { format } = spans[0]!;
  const text = spans.map((span) => span.text.replace(/\p{Cc}/gu, " ")).join("");
  return {
    kind: "item",
    element: textElement("w:t", text),
    format,
    label: "",
    identity: "number",
    look: format.look,
    stories: [],
  };
}

function group(kind: Group["kind"], head: Inline[], children: Inline[], tail: Inline[]): Group {
  const form = head[0]?.kind === "item" ? child(head[0].element, "w:ffData") : undefined;
  const label = codeOf(head) + (form ? answerIn(head[0] as Item) : "");
  const identity = [kind, label, children.length > 0, form && canonical(form)].join();
  return { kind, identity, label, wrapper: undefined, head, children, tail };
}

function codeOf(head: readonly Inline[]): string {
  const separator = head.findIndex((each) => fieldCharacterOf(each) === "separate");
  const pieces = (separator < 0 ? head : head.slice(0, separator)).map((each) => {
    if (isGroup(each)) return `{${each.label}}`;
    if (each.kind === "text") return each.text;
    return each.kind === "item" && each.element.name === "w:instrText" ? each.identity : "";
  });
  return pieces
    .join("")
    .replace(/("[^"]*")|\s+/g, (_, quoted?: string) => quoted ?? " ")
    .trim();
}

/** A form's check box or list shows its state without having a result. */
function answerIn({ element: start }: Item): string {
  const [box] = descendants(start, "w:checkBox");
  if (box) return isOn(child(box, "w:checked") ?? child(box, "w:default")) ? " ☒" : " ☐";
  const [list] = descendants(start, "w:ddList");
  const entry = list && descendants(list, "w:listEntry")[Number(valueOf(list, "w:result") ?? 0)];
  return entry ? ` ${entry.attributes["w:val"] ?? ""}` : "";
}

function fieldCharacterOf(inline: Inline): string | undefined {
  return inline.kind === "item" ? inline.element.attributes["w:fldCharType"] : undefined;
}
