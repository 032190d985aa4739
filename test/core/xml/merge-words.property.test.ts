// Each word stands in a document once, so that losing or doubling one shows.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { keyRules } from "../../../src/core/xml/compare/keys.ts";
import { mergeDocuments } from "../../../src/core/xml/merge/three-way/merge.ts";
import { holds } from "../../support/property.ts";
import { choosers, documentOf } from "../../support/xml-trees.ts";

const FORMS = [
  (word) => `<a>${word}</a>`,
  (word) => `<b>${word}</b>`,
  (word) => `<k id="${word}"/>`,
  (word) => `<d><x>${word}</x></d>`,
];
const PLIST_ENTRY = (word) => `<key>${word}</key><true/>`;

function threeVersions(choose) {
  let count = 0;
  const isMixed = choose([true, false]);
  const forms = [
    ...FORMS.filter(() => choose([true, false])),
    isMixed ? (word) => `${word} ` : choose([FORMS[0], PLIST_ENTRY]),
  ];
  const fresh = () => ({ word: `w${count++}.`, form: choose(forms) });
  const place = (list) => choose([...list.keys()]);
  const edits = [
    (list) => list.splice(choose([0, place(list) + 1]), 0, fresh()),
    (list) => list.splice(place(list), 1),
    (list, at = place(list)) => (list[at] = { ...list[at], word: fresh().word }),
    // A word that moves within text cannot be told from one removed and one added.
    (list) => isMixed || list.splice(place(list), 0, ...list.splice(place(list), 1)),
  ];
  const base = Array.from({ length: choose([3, 4, 6]) }, fresh);
  const edited = (list) => {
    for (let left = choose([1, 2]); left > 0; left--) choose(edits)(list);
    return list;
  };
  return [edited([...base]), base, edited([...base])].map(
    (list) => `<r>${list.map(({ word, form }) => form(word)).join("")}</r>`,
  );
}

const wordsOf = (text) => text.match(/w\d+\./g) ?? [];

async function merged(texts, prefer) {
  const [left, base, right] = await Promise.all(texts.map((text) => documentOf(text)));
  const markers = { style: "merge", labels: { left: "L", base: "B", right: "R" }, size: 7, prefer };
  const { bytes, conflicts, reason } = mergeDocuments({ left, base, right }, keyRules([], []), markers);
  fc.pre(reason === undefined);
  return { text: bytes.toString(), conflicts };
}

test("a clean merge has each word that nobody removed, once", () =>
  holds(1000, [choosers], async (chooser) => {
    const texts = threeVersions(chooser());
    const { text, conflicts } = await merged(texts);
    fc.pre(conflicts === 0);
    const [left, base, right] = texts.map(wordsOf);
    const kept = [...new Set([...left, ...right])].filter(
      (word) => !base.includes(word) || (left.includes(word) && right.includes(word)),
    );
    expect([texts, text, wordsOf(text).sort()]).toEqual([texts, text, kept.sort()]);
  }));

test("preferring a side loses no word that both sides have", () =>
  holds(1000, [choosers, fc.constantFrom("left", "right")], async (chooser, prefer) => {
    const texts = threeVersions(chooser());
    const { text } = await merged(texts, prefer);
    const lost = wordsOf(texts[0]).filter((word) => texts[2].includes(word) && !text.includes(word));
    expect([texts, prefer, text, lost]).toEqual([texts, prefer, text, []]);
  }));
