// Wildcards as sets of namespaces.
import { listed } from "../wording.ts";
import type { Wildcard } from "./model.ts";

type Namespaces = Pick<Wildcard, "excludes" | "uris">;

export function admits({ excludes, uris }: Namespaces, uri: string): boolean {
  return uris.includes(uri) !== excludes;
}

export function admitsAllOf(outer: Namespaces, inner: Namespaces): boolean {
  if (!inner.excludes) return inner.uris.every((uri) => admits(outer, uri));
  return outer.excludes && outer.uris.every((uri) => !admits(inner, uri));
}

export function admitsTheSame(first: Namespaces, second: Namespaces): boolean {
  return admitsAllOf(first, second) && admitsAllOf(second, first);
}

/** The union and the intersection both process content as `first` does. */
export function unionOf(first: Wildcard, second: Wildcard): Wildcard {
  return combined(first, second, (a, b) => a || b);
}

export function intersectionOf(first: Wildcard, second: Wildcard): Wildcard {
  return combined(first, second, (a, b) => a && b);
}

function combined(first: Wildcard, second: Wildcard, join: (a: boolean, b: boolean) => boolean): Wildcard {
  const excludes = join(first.excludes, second.excludes);
  const uris = [...new Set([...first.uris, ...second.uris])].filter(
    (uri) => join(admits(first, uri), admits(second, uri)) !== excludes,
  );
  return { ...first, excludes, uris: uris.sort() };
}

export function namespaceText(uri: string): string {
  return uri || "no namespace";
}

export function namespacesText({ excludes, uris }: Namespaces): string {
  if (!excludes) return listed(uris.map(namespaceText), "or") || "nothing";
  if (uris.length === 0) return "any namespace or none";
  const named = uris.filter(Boolean);
  return named.length === 0 ? "any namespace" : `any namespace but ${listed(named, "and")}`;
}
