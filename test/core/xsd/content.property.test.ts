// The verdict on two content models is exact: JavaScript's own expressions try every short list of children.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { holds } from "../../support/property.ts";
import { differencesOf, element, group, rooted } from "../../support/xsd.ts";

const SIGN = fc.constantFrom("", "", "", "?", "*", "+");
const LEAF = fc
  .tuple(fc.constantFrom("a", "b", "c"), SIGN)
  .map(([name, sign]) => ({ xsd: element(name + sign), regex: name + sign }));

const groupOf = (part, maxLength) =>
  fc
    .tuple(fc.constantFrom("sequence", "choice"), SIGN, fc.array(part, { minLength: 1, maxLength }))
    .map(([kind, sign, parts]) => ({
      xsd: group(kind + sign, ...parts.map(({ xsd }) => xsd)),
      regex: `(?:${parts.map(({ regex }) => regex).join(kind === "choice" ? "|" : "")})${sign}`,
    }));
const MODEL = groupOf(fc.oneof(LEAF, groupOf(LEAF, 2)), 2);

const WORDS = [""];
for (const word of WORDS) if (word.length < 6) WORDS.push(...["a", "b", "c"].map((letter) => word + letter));

test("a change of a content model breaks just when some list of children is lost", () =>
  holds(800, [MODEL, MODEL], (left, right) => {
    const [before, after] = [left, right].map(({ regex }) => new RegExp(`^${regex}$`));
    const differences = differencesOf(rooted(left.xsd), rooted(right.xsd));
    expect({
      breaks: differences.some(({ facts }) => facts.breaking),
      differs: differences.length > 0,
    }).toEqual({
      breaks: WORDS.some((word) => before.test(word) && !after.test(word)),
      differs: WORDS.some((word) => before.test(word) !== after.test(word)),
    });
  }));
