// Values that are names. Their prefixes mean something only where they are declared.
import { type Pair, SIDES } from "../../sides.ts";
import type { Name } from "../model.ts";
import type { Value } from "../shape.ts";
import { builtinsIn, primitiveOf } from "../values/builtins.ts";

const isName = ({ type }: Value): boolean => primitiveOf(type) === "QName";

export function areNames(values: Pair<Value> | undefined): boolean {
  return values !== undefined && SIDES.every((side) => isName(values[side]));
}

/** In a list or a union, where a stylesheet cannot tell them from the rest. */
export function hidesNames(value: Value): boolean {
  return !isName(value) && builtinsIn(value.type).has("QName");
}

/** The name that a schema gives as a value, which the reader writes as `{namespace}local`. */
export function nameIn(text: string, value: Value | undefined): Name | undefined {
  if (!value || !isName(value)) return undefined;
  const [, uri, local] = /^\{(.*)\}(.*)$/s.exec(text) ?? [];
  return uri === undefined ? undefined : { uri, local: local! };
}
