// The changes to what a paired item may hold, apart from its children.
import { mapPair, type Pair } from "../../sides.ts";
import { endsOf, type Link, type Pairing, textLinkIn } from "../mapping/links.ts";
import type { Mapping } from "../mapping/mapping.ts";
import type { Type } from "../model.ts";
import { elementOf, hasChildren, isAbstract, type Member, type Shape, textIn } from "../shape.ts";
import { ANY_TYPE } from "../values/builtins.ts";
import { arrow, quoted } from "../values/describe.ts";
import { readingOf } from "../values/inclusion.ts";
import type { Change } from "./change.ts";
import { constraintChanges } from "./constraints.ts";
import type { Openness } from "./openness.ts";
import { valueChanges } from "./values.ts";

/** Just one side is `anyType`, which is one change of type and not a list of what is inside. */
export function isOpenOnOneSide({ shapes }: Pairing): boolean {
  return (shapes.left.type === ANY_TYPE) !== (shapes.right.type === ANY_TYPE);
}

export function holdsText(shape: Shape): string {
  const type = textIn(shape)?.value!.type;
  if (shape.type === ANY_TYPE) return "anyType";
  if (hasChildren(shape)) return type ? "mixed" : "elements";
  if (!type) return "empty";
  if (type.members) return "union";
  return type.item && type.builtin === "anySimpleType" ? "list" : type.builtin;
}

export function propertyChanges(link: Link, mapping: Mapping, openness: Openness): Change[] {
  const ends = endsOf(link);
  const inner = link.inner();
  const texts = textLinkIn(inner);
  const values = inner ? texts && endsOf(texts) : ends;
  const doubt = openness.keyed.doubtAbout(ends.right.name.local);
  const elements = mapPair(ends, elementOf);
  return [
    ...(inner && isOpenOnOneSide(inner) ? [opening(inner, openness)] : []),
    ...(values ? changesOfValues(values, inner, mapping, doubt) : []),
    ...switched(
      "nillable",
      mapPair(elements, (each) => each?.nillable ?? false),
      { lost: { why: "xsi:nil is no longer allowed" }, gained: doubt },
    ),
    ...switched(
      "abstract",
      mapPair(ends, (end, side) => elements[side]?.abstract === true || isAbstract(end.inside())),
      {
        gained: { why: "it can no longer be used as it is" },
      },
    ),
    ...constraintChanges(
      mapPair(elements, (each) => each?.constraints ?? []),
      mapping.namespaces,
    ),
  ];
}

function changesOfValues(
  ends: Pair<Member>,
  inner: Pairing | undefined,
  mapping: Mapping,
  doubt: Change["breaks"],
): Change[] {
  const values = mapPair(ends, ({ value }) => value!);
  if (values.left.type === values.right.type && values.left.preset === values.right.preset) return [];
  const { usesIdReferences } = mapping.schemas.right;
  const isReadOtherwise = readingOf(values.left.type) !== readingOf(values.right.type);
  return valueChanges(values, { isText: ends.right.kind === "text", usesIdReferences })
    .map((change) => ({
      ...change,
      breaks: change.breaks ?? (isReadOtherwise || isPreset(change) ? doubt : undefined),
    }))
    .filter(
      (change) =>
        !inner ||
        !isOpenOnOneSide(inner) ||
        isPreset(change) ||
        (change.breaks !== undefined && inner.shapes.right.type === ANY_TYPE),
    );
}

function isPreset({ what }: Change): boolean {
  return what === "default" || what === "fixed";
}

function opening({ shapes }: Pairing, openness: Openness): Change {
  const breaks =
    shapes.left.type === ANY_TYPE ? { why: "it could hold anything" } : openness.underLaxRules(shapes.left);
  return { what: "type", text: `type ${arrow(holdsText(shapes.left), holdsText(shapes.right))}`, breaks };
}

function switched(
  what: "nillable" | "abstract",
  { left, right }: Pair<boolean>,
  breaks: Partial<Record<"lost" | "gained", Change["breaks"]>>,
): Change[] {
  if (left === right) return [];
  return [
    { what, text: `${right ? "now" : "no longer"} ${what}`, breaks: right ? breaks.gained : breaks.lost },
  ];
}

/** A declaration's own and its type's count as one text, so that moving it between them is no change. */
export function documentationIn({ declaration }: Member): string {
  const parts = new Set<string>([declaration.documentation()]);
  const own = "type" in declaration ? declaration.type : declaration;
  for (let type: Type | undefined = own; type; type = type.base) parts.add(type.documentation());
  return [...parts].filter(Boolean).join(" ");
}

export function documentationChanges({ left, right }: Pair<string>): Change[] {
  if (left === right) return [];
  let start = 0;
  while (left[start] === right[start]) start++;
  start = left.slice(0, start).lastIndexOf(" ") + 1;
  const excerpt = (text: string): string | undefined =>
    text ? quoted((start > 0 ? "…" : "") + text.slice(start).replace(/^(.{25}).+/su, "$1…")) : undefined;
  return [{ what: "documentation", text: `documentation ${arrow(excerpt(left), excerpt(right))}` }];
}
