import { OPERANDS, phrase, save, seeded, shuffled } from "../inputs.js";

const PARSING = ["xmllint", "--noout", ...OPERANDS];

/** About 19 MB a side. One record in a thousand has another price on the right. */
function records(scale, unrelated, arrange) {
  const pick = seeded(4);
  const record = (id) => ({ id, name: phrase(pick, 3), price: pick(100_000), note: phrase(pick, 10) });
  const all = Array.from({ length: 100_000 * scale }, (_, id) => record(id));
  const written = ({ id, name, price, note }) =>
    `  <item id="p${id}" shelf="${id % 40}">\n    <name>${name}</name>\n    <price currency="EUR">${price}</price>\n    <note>${note}</note>\n  </item>`;
  const edited = all.map((each) =>
    unrelated ? record(each.id) : each.id % 1000 === 500 ? { ...each, price: each.price + 1 } : each,
  );
  save("left", ["<stock>", ...all.map(written), "</stock>"]);
  save("right", ["<stock>", ...arrange(edited, pick).map(written), "</stock>"]);
}

export default [
  {
    name: "XML, 100,000 records with 100 edits",
    prepare: (scale, unrelated) => records(scale, unrelated, (inOrder) => inOrder),
    args: ["xml", ...OPERANDS],
    peer: PARSING,
  },
  {
    name: "XML, the same shuffled, with `/iOC`",
    prepare: (scale, unrelated) => records(scale, unrelated, shuffled),
    args: ["xml", ...OPERANDS, "/iOC"],
    peer: PARSING,
  },
];
