// The template for the document as a whole.
import { isDirect, type Link } from "../mapping/links.ts";
import { ContentWriter } from "./content.ts";
import { lossesOf } from "./losses.ts";
import { converted, type Workshop } from "./nodes.ts";
import { apply, choose, constant, copyOf, forEach, type Node, template, valueOf, xsl } from "./tags.ts";

type Case = readonly [test: string, body: readonly Node[]];

const REFUSAL = xsl("message", { terminate: "yes" }, [
  constant("no conversion for the root "),
  valueOf("concat('{', namespace-uri(), '}', local-name())"),
]);

export function rootTemplate(shop: Workshop): Node {
  const { plans, xpaths, context } = shop;
  const { body } = plans.top;
  const isRoot = ({ left, right }: Link): boolean =>
    [left[0]!, right[0]!].some((each) => context.reach.isRoot(each));
  const testFor = (links: readonly Link[]): string => xpaths.isOneOf(links.map(({ left }) => left[0]!));
  const direct = plans.top.links.filter((link) => isRoot(link) && isDirect(link));
  const copied = direct.filter((link) => plans.copies(link));
  const writer = new ContentWriter(plans.top, false, shop);
  const cases = [
    ...direct
      .filter((link) => !plans.copies(link))
      .map((link): Case => [testFor([link]), converted(link, shop)]),
    ...(copied.length > 0 ? [[testFor(copied), [apply(".")]] as const] : []),
    // A root that is wrapped or unwrapped is written from the document node.
    ...body.slots
      .filter(({ links }) => links.some((link) => isRoot(link) && !isDirect(link)))
      .map((slot): Case => [
        testFor(slot.links),
        forEach("..", [...writer.slot(slot, body), ...lossesOf(plans.top, shop)]),
      ]),
  ];
  return template(
    { match: "/" },
    forEach("node()", choose([...cases, ["not(self::*)", [copyOf(".")]]], [REFUSAL])),
  );
}
