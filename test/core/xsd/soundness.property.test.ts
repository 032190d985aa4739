// Schemas are edited at random, and libxml2 judges what we say about them.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { migrationOf } from "../../../src/core/xsd/migrate/stylesheet.ts";
import { needing } from "../../support/needs.ts";
import { holds } from "../../support/property.ts";
import { dice, edited, randomDocument, randomSchema, schemaText } from "../../support/random-schemas.ts";
import { must, put } from "../../support/sandbox.ts";
import { contextFor, differencesOf, validities } from "../../support/xsd.ts";

const SEED = fc.noShrink(fc.noBias(fc.integer({ min: 1, max: 2 ** 31 - 2 })));

/** Two schemas that libxml2 takes, and documents that it finds valid under the first. An edit is also tried backwards. */
function upgradeFrom(seed, documentCount) {
  for (const roll = dice(seed); ;) {
    const models = [randomSchema(roll)];
    models.splice(roll.below(2), 0, edited(models[0], roll));
    const [left, right] = models.map(schemaText);
    if (left === right || !validities(left, []) || !validities(right, [])) continue;
    const candidates = Array.from({ length: documentCount }, () => randomDocument(models[0], roll));
    const verdicts = validities(left, candidates);
    const documents = candidates.filter((_, index) => verdicts[index]);
    if (documents.length > 0) return { left, right, documents };
  }
}

function firstInvalid(schema, documents) {
  return documents[validities(schema, documents).indexOf(false)];
}

test("whenever nothing is said to break, libxml2 accepts the old documents under the new schema", async () => {
  const seen = { harmless: 0, provenBreaking: 0 };
  await holds(600, [SEED], (seed) => {
    const { left, right, documents } = upgradeFrom(seed, 25);
    const differences = differencesOf(left, right);
    const invalid = firstInvalid(right, documents);
    if (differences.some(({ facts }) => facts.breaking)) seen.provenBreaking += Number(invalid !== undefined);
    else if (invalid) throw new Error(`nothing is said to break:\n${left}${right}${invalid}`);
    else seen.harmless += Number(differences.length > 0);
  });
  expect(seen.harmless).toBeGreaterThan(100);
  expect(seen.provenBreaking).toBeGreaterThan(100);
});

test("a schema does not differ from itself", () =>
  holds(100, [SEED], (seed) => {
    const { left } = upgradeFrom(seed, 5);
    expect(differencesOf(left, left)).toEqual([]);
  }));

/** Texts and the values of attributes. Mixed text may be joined, so it is counted by its letters. */
function lettersOf(document) {
  const values = [...document.matchAll(/>([^<]+)| (?!xmlns|xsi:)[\w:]+="([^"]*)"/g)].map(
    ([, text, value]) => text ?? value,
  );
  return [...values.join("").replace(/\s/g, "")];
}

needing("xsltproc")(
  "a stylesheet that warns of nothing gives valid documents, and none drops data silently",
  async () => {
    let converted = 0;
    await holds(100, [SEED], (seed) => {
      const { left, right, documents } = upgradeFrom(seed, 12);
      const { stylesheet, gaps } = migrationOf(contextFor(left, right));
      const roots = documents.filter((document) => document.startsWith("<root"));
      if (roots.length === 0) return;
      const { out, err } = must("xsltproc", [
        put("m.xslt", stylesheet),
        ...roots.map((text, index) => put(`${index}.xml`, text)),
      ]);
      const results = out.split(/<\?xml .*\n/).slice(1);
      const fail = (what, index) => {
        throw new Error(
          `${what}:\n${left}${right}${roots[index]}\n${results[index]}${err}${gaps.join("\n")}\n${stylesheet}`,
        );
      };
      if (err.replace(/^dropped .*\n/gm, "") || (err && gaps.length === 0)) fail("an unexpected message", 0);
      const invalid = gaps.length === 0 ? validities(right, results).indexOf(false) : -1;
      if (invalid >= 0) fail("invalid", invalid);
      // The standard forbids two types for one name in a model, and a stylesheet cannot tell them apart.
      const hasNamesakes = gaps.some((gap) => gap.includes("is converted like the first"));
      if (err || hasNamesakes || left.includes("fixed=")) return;
      roots.forEach((document, index) => {
        const kept = lettersOf(results[index]);
        for (const letter of lettersOf(document))
          if (!kept.includes(letter) || !kept.splice(kept.indexOf(letter), 1)) fail("lost", index);
      });
      converted += Number(gaps.length === 0 && firstInvalid(right, roots) !== undefined);
    });
    expect(converted).toBeGreaterThan(3);
  },
);
