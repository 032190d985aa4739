import { OPERANDS, phrase, save, seeded } from "../inputs.js";

const SIMPLE_TYPES = ["xs:string", "xs:int", "xs:date", "xs:boolean", "xs:token"];

/** Documented types of twelve children, a quarter of which are other types. One child in thirty is edited. */
function schemas(typeCount, unrelated) {
  for (const side of OPERANDS) {
    const pick = seeded(11);
    const child = (index) => {
      const type = index % 4 === 0 ? `T${pick(typeCount)}` : SIMPLE_TYPES[pick(SIMPLE_TYPES.length)];
      const [name, note, edit] = [phrase(pick, 1) + index, phrase(pick, 20), pick(unrelated ? 3 : 90)];
      const edited = (kind) => side === "right" && edit === kind;
      return `<xs:element name="${name}${edited(0) ? "Code" : ""}" type="${edited(1) ? "xs:short" : type}" minOccurs="${edited(2) ? 1 : 0}">
        <xs:annotation><xs:documentation>${note}</xs:documentation></xs:annotation></xs:element>`;
    };
    const types = Array.from({ length: typeCount }, (_, index) => [
      `<xs:complexType name="T${index}"><xs:sequence>`,
      ...Array.from({ length: 12 }, (_, position) => child(position)),
      "</xs:sequence></xs:complexType>",
    ]);
    save(side, [
      '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="root" type="T0"/>',
      ...types.flat(),
      "</xs:schema>",
    ]);
  }
}

export default [
  {
    name: "two XML Schemas of 50 types",
    prepare: () => schemas(50),
    args: ["xsd", ...OPERANDS],
    peer: ["node", "-e", "0"],
  },
  {
    name: "two XML Schemas of 2,000 recursive types",
    prepare: (scale, unrelated) => schemas(2000 * scale, unrelated),
    args: ["xsd", ...OPERANDS],
    peer: ["xmllint", "--noout", ...OPERANDS],
  },
];
