// The templates that point `xsi:schemaLocation` and `xsi:noNamespaceSchemaLocation` to the target schema.
import type { Mapping } from "../mapping/mapping.ts";
import {
  attribute,
  choose,
  constant,
  type Node,
  type Tag,
  template,
  valueOf,
  variable,
  when,
  xsl,
} from "./tags.ts";
import { stringOf } from "./xpath.ts";

const PAIRS = "xsi:schemaLocation";
const SINGLE = "xsi:noNamespaceSchemaLocation";

export function fileName(path: string): string {
  return path.replace(/^.*[/\\]/, "");
}

/** Two versions with one file name and one namespace are taken to replace each other in the same place. */
function movesHouse({ schemas: { left, right } }: Mapping): boolean {
  return left.namespace !== right.namespace || fileName(left.file) !== fileName(right.file);
}

export function locationParameter(mapping: Mapping): Node[] {
  if (!movesHouse(mapping)) return [];
  const select = stringOf(encodeURI(fileName(mapping.schemas.right.file).toWellFormed()));
  return [
    { comment: "Where converted documents say that their schema is." },
    xsl("param", { name: "schema-location", select }),
  ];
}

export function locationTemplates(mapping: Mapping): Node[] {
  const [from, to] = [mapping.schemas.left.namespace, mapping.schemas.right.namespace];
  const isMoved = movesHouse(mapping);
  const own = [...(to ? [constant(`${to} `)] : []), valueOf("$schema-location")];
  const ownAttribute = [attribute(to ? PAIRS : SINGLE, own)];
  const cases = [...mapping.namespaces.moves]
    .filter(([before, after]) => before && after && before !== from)
    .map(([before, after]): [string, Node[]] => [
      `$uri = ${stringOf(before)}`,
      [constant(`${after} `), valueOf("$location")],
    ]);
  if (isMoved && from) cases.unshift([`$uri = ${stringOf(from)}`, to ? own : []]);

  const single =
    isMoved && !from
      ? [template({ match: `@${SINGLE}` }, to ? when(`not(../@${PAIRS})`, ownAttribute) : ownAttribute)]
      : [];
  const gained = !from && to ? when(`../@${SINGLE}`, [...own, constant(" ")]) : [];
  if (cases.length + gained.length === 0) return single;
  const rewritten = [attribute(PAIRS, [...gained, rewrite("concat(normalize-space(), ' ')")])];
  const hasOwn = `contains(concat(' ', normalize-space()), ${stringOf(` ${from} `)})`;
  const hasOthers = `not(${hasOwn}) or contains(substring-after(normalize-space(), ' '), ' ')`;
  const pairs = from && !to ? [...when(hasOwn, ownAttribute), ...when(hasOthers, rewritten)] : rewritten;
  return [...single, template({ match: `@${PAIRS}` }, pairs), pairByPair(cases)];
}

function rewrite(pairs: string): Tag {
  return xsl("call-template", { name: "locations" }, [xsl("with-param", { name: "pairs", select: pairs })]);
}

function pairByPair(cases: readonly (readonly [string, Node[]])[]): Tag {
  return template({ name: "locations" }, [
    xsl("param", { name: "pairs" }),
    variable("uri", "substring-before($pairs, ' ')"),
    variable("location", "substring-before(substring-after($pairs, ' '), ' ')"),
    variable("rest", "substring-after(substring-after($pairs, ' '), ' ')"),
    ...choose(cases, [valueOf("concat($uri, ' ', $location)")]),
    ...when("$rest", [constant(" "), rewrite("$rest")]),
  ]);
}
