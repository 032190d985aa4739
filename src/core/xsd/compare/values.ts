// The changes to the value of an attribute or of an element's text.
import type { Pair } from "../../sides.ts";
import type { Preset, SimpleType } from "../model.ts";
import type { Value } from "../shape.ts";
import { accepts, isSameValue } from "../values/accepts.ts";
import { builtinsIn } from "../values/builtins.ts";
import { arrow, quoted, typeChanges } from "../values/describe.ts";
import { includes, isEquivalent, keepsPatterns } from "../values/inclusion.ts";
import { witnessAgainst } from "../values/witness.ts";
import { type Breakage, type Change, undecided } from "./change.ts";

const DEMANDS = {
  ID: "unique",
  IDREF: "the ID of an element",
  IDREFS: "IDs of elements",
  ENTITY: "a declared entity",
  ENTITIES: "declared entities",
};

export interface Setting {
  /** An empty element takes its default; an empty attribute does not. */
  isText: boolean;
  usesIdReferences: boolean;
}

export function valueChanges(values: Pair<Value>, setting: Setting): Change[] {
  const { left, right } = values;
  const isRetyped = !isEquivalent(left.type, right.type);
  const types: Change[] = isRetyped ? typeChanges(left.type, right.type) : [];
  const preset = presetChange(values, setting);
  if (!isRetyped) return preset ? [preset] : [];
  const breaks = valueBreakage(
    left,
    preset ? { ...right, preset: undefined } : right,
    setting.usesIdReferences,
  );
  return [{ ...types[0]!, breaks }, ...types.slice(1), ...(preset ? [preset] : [])];
}

/** Why `right` may refuse a value of `left`. */
export function valueBreakage(left: Value, right: Value, usesIdReferences: boolean): Breakage | undefined {
  const [inner, outer] = [allowedBy(left), allowedBy(right)];
  if (includes(outer, inner)) return roleBreakage(left.type, right.type, usesIdReferences);
  const witness = witnessAgainst(outer, inner);
  if (witness !== undefined) return { why: `${quoted(witness)} is no longer valid` };
  return undecided(
    `the new ${keepsPatterns(outer.facets, inner.facets) ? "type" : "pattern"} accepts every old value`,
  );
}

/** An enumeration of one value is a common way to fix a version. */
export function soleValueOf({ type, preset }: Value): string | undefined {
  const { enumeration } = type.facets;
  return preset?.fixed ? preset.value : enumeration?.size === 1 ? [...enumeration][0] : undefined;
}

/** What takes the place of a value that was the only one, if another is the only one now. */
export function replacementIn({ left, right }: Pair<Value>): string | undefined {
  const [before, after] = [soleValueOf(left), soleValueOf(right)];
  return before === undefined || includes(allowedBy(right), allowedBy(left)) ? undefined : after;
}

function allowedBy({ type, preset }: Value): SimpleType {
  return preset?.fixed ? { ...type, facets: { ...type.facets, enumeration: new Set([preset.value]) } } : type;
}

function roleBreakage(left: SimpleType, right: SimpleType, usesIdReferences: boolean): Breakage | undefined {
  const [had, has] = [builtinsIn(left), builtinsIn(right)];
  const demand = Object.entries(DEMANDS).find(
    ([name]) => has.has(name) && !had.has(name) && !(name === "IDREFS" && had.has("IDREF")),
  );
  if (demand) return { why: `the value must now be ${demand[1]}` };
  return usesIdReferences && had.has("ID") && !has.has("ID")
    ? { why: "an IDREF can no longer refer to it" }
    : undefined;
}

function presetChange({ left, right }: Pair<Value>, { isText }: Setting): Change | undefined {
  const [before, after] = [left.preset, right.preset];
  if (isSamePreset(left.type, before, after)) return undefined;
  const word = (preset: Preset): "fixed" | "default" => (preset.fixed ? "fixed" : "default");
  const what = before?.fixed ? "fixed" : word(after ?? before!);
  const side = (preset: Preset | undefined): string | undefined =>
    preset && (word(preset) === what ? "" : `${word(preset)} `) + quoted(preset.value);
  const isOnlyValue = !after?.fixed || includes(allowedBy(right), allowedBy(left));
  const needsText = isText && !after && !accepts(right.type, "");
  const change: Change = { what, text: `${what} ${arrow(side(before), side(after))}` };
  if (!isOnlyValue) return { ...change, breaks: { why: `only ${quoted(after.value)} is valid now` } };
  return needsText ? { ...change, breaks: { why: "an empty element is no longer valid" } } : change;
}

export function isSamePreset(
  type: SimpleType,
  before: Preset | undefined,
  after: Preset | undefined,
): boolean {
  if (!before || !after) return before === after;
  return before.fixed === after.fixed && isSameValue(type, before.value, after.value);
}
