// Prefixes inside values, as in `xsi:type="p:T"` or `select="p:a/p:b"`.
import { LOCAL_NAME } from "../syntax/characters.ts";
import { SCHEMA_INSTANCE_NAMESPACE, SCHEMA_NAMESPACE } from "../syntax/names.ts";
import type { Tree } from "../syntax/tree.ts";
import { ATTRIBUTE, type Item, TEXT } from "./item.ts";

const PREFIX = /(?<![\p{L}\p{N}_.-])([\p{L}_][\p{L}\p{N}_.-]*):(?=[\p{L}_*])/gu;
const ONE_PREFIXED_NAME = new RegExp(`^\\s*${LOCAL_NAME}:${LOCAL_NAME}\\s*$`, "u");
const SCHEMA_REFERENCES = new Set([
  "type",
  "base",
  "ref",
  "refer",
  "itemType",
  "memberTypes",
  "substitutionGroup",
]);

/** No XML text has this character, so no value can spell a resolved name by chance. */
const MARK = "\ufffe";

/** The value with each bound prefix replaced by its namespace, or by nothing if namespaces do not count. */
export function withResolvedPrefixes(
  value: string,
  item: Item,
  tree: Tree,
  namespacesCount: boolean,
): string {
  const spell = (uri: string): string => (namespacesCount && uri ? MARK + uri + MARK : "");
  const resolve = (part: string): string =>
    part.replace(PREFIX, (written, prefix: string) => {
      const uri = tree.namespaceAt(item.parent, prefix);
      return uri === undefined || prefix === "xml" ? written : spell(uri);
    });

  if (item.kind !== ATTRIBUTE)
    return item.kind === TEXT && ONE_PREFIXED_NAME.test(value) ? resolve(value) : value;
  if (!holdsNames(item, tree)) return value.includes(":") ? resolve(value) : value;
  return value.replace(/\S+/g, (name) =>
    name.includes(":") ? resolve(name) : spell(tree.namespaceAt(item.parent, "")!) + name,
  );
}

/** The prefixes that a stretch of source may rely on, in names or in values. */
export function prefixesIn(source: string): Set<string> {
  return new Set(Array.from(source.matchAll(PREFIX), ([, prefix]) => prefix!));
}

/** Here a name without a prefix is in the default namespace. */
function holdsNames({ index, parent }: Item, tree: Tree): boolean {
  const { uri, local } = tree.attributeNameOf(index);
  if (uri === SCHEMA_INSTANCE_NAMESPACE) return local === "type";
  return uri === "" && SCHEMA_REFERENCES.has(local) && tree.nameOf(parent).uri === SCHEMA_NAMESPACE;
}
