// Every pair of many simple types, against what libxml2 makes of many texts.
import { expect, test } from "@jest/globals";
import { matches } from "../../../src/core/xsd/values/pattern.ts";
import { differencesOf, element, restricted, schema, validities } from "../../support/xsd.ts";

const list = (item) => `<xs:simpleType><xs:list>${item}</xs:list></xs:simpleType>`;
const union = (...members) => `<xs:simpleType><xs:union>${members.join("")}</xs:union></xs:simpleType>`;

const TYPES = [
  ..."string normalizedString token language Name NCName NMTOKEN anyURI boolean decimal integer long int byte positiveInteger nonPositiveInteger float double date dateTime duration hexBinary"
    .split(" ")
    .map((name) => restricted(name)),
  ...[
    "string maxLength=3",
    "token maxLength=3",
    "string minLength=2",
    "token minLength=2",
    "string length=2",
    "NCName maxLength=3",
    "string enumeration=a enumeration=b",
    "token enumeration=a enumeration=b",
    "string enumeration=1 enumeration=2",
    "int enumeration=1 enumeration=2",
    "decimal enumeration=1 enumeration=2 enumeration=1.5",
    "int minInclusive=1 maxInclusive=2",
    "int minExclusive=0 maxExclusive=100",
    "integer totalDigits=2",
    "decimal totalDigits=3 fractionDigits=1",
    "decimal fractionDigits=0",
    "decimal minExclusive=0",
    "decimal minInclusive=0 maxInclusive=100",
    "double minInclusive=0",
    "string pattern=[a-z]+",
    "token pattern=[a-z]+",
    "string pattern=[a-z]+ pattern=\\d+",
    "int pattern=\\d",
    "date minInclusive=2000-01-01",
    "date minInclusive=2010-01-01",
    "duration maxInclusive=P1D",
    "hexBinary length=1",
  ].map((words) => restricted(...words.split(" "))),
  list(restricted("int")),
  list(restricted("token")),
  list(restricted("string", "maxLength=3")),
  union(restricted("int"), restricted("boolean")),
  union(restricted("long"), restricted("boolean"), restricted("string", "enumeration=a", "enumeration=b")),
];

const TEXTS =
  "| |a|b| a|a |a  b|ab|abc|abcd|  ab  |a:b|en-GB|1|2|01|+1|1.0|1.5|1.25|0|-1|99|100|128|-129|5000000000|99999999999999999999|1e3|INF|true|1 2|2000|2005-01-01|1999-12-31|2020-01-01|2020-01-01T00:00:00|P1D|P2D|0A|0A0B|AA==|%".split(
    "|",
  );

const schemaOf = (type) => schema(element("r", type));
const accepted = (type, texts) =>
  validities(
    schemaOf(type),
    texts.map((text) => `<r>${text}</r>`),
  );

test("no change of a simple type is called harmless that libxml2 shows to break, and each example is true", () => {
  const verdicts = TYPES.map((type) => accepted(type, TEXTS));
  const [wrong, counts] = [[], { harmless: 0, shown: 0 }];
  for (const [from, left] of TYPES.entries()) {
    for (const [to, right] of TYPES.entries()) {
      const [difference] = differencesOf(schemaOf(left), schemaOf(right));
      const lost = TEXTS.find((_, index) => verdicts[from][index] && !verdicts[to][index]);
      const example = /^("[^"…]*") is no longer valid/.exec(difference?.facts.reason ?? "")?.[1];
      const text = example && JSON.parse(example);
      const isTrue = text === undefined || (accepted(left, [text])[0] && !accepted(right, [text])[0]);
      if (!isTrue || (!difference?.facts.breaking && lost !== undefined))
        wrong.push(
          [left, right, example ?? lost].join(" ").replace(/<\/?xs:(simpleType|restriction)|xs:/g, ""),
        );
      counts.harmless += Number(!difference?.facts.breaking);
      counts.shown += Number(example !== undefined);
    }
  }
  expect(wrong).toEqual([]);
  expect(counts.harmless).toBeGreaterThan(400);
  expect(counts.shown).toBeGreaterThan(2000);
});

test.each([
  "[a-z-[aeiou]]+",
  "[^a-c-[x]]",
  "\\i\\c*",
  "\\d{2}-[A-Z]",
  "[-a]|[b-]",
  "^a$",
  "\\w+\\s\\W",
  "[\\d.]+",
  "\\p{Lu}\\P{Lu}",
  "a.c",
  "[a^]+",
])("the pattern %s matches as in libxml2", (pattern) => {
  const texts = [
    "bcd",
    "bad",
    "x",
    "d",
    "_a-1",
    "12-A",
    "-",
    "^a$",
    "a",
    "é +",
    "é .",
    "1.5",
    "Ab",
    "a c",
    "a^",
    ".",
  ];
  expect(texts.map((text) => matches(pattern, text))).toEqual(
    accepted(restricted("string", `pattern=${pattern}`), texts),
  );
});
