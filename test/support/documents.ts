// Generated XML documents, as strings. Few names and values, so that they meet and repeat.
import fc from "fast-check";

const anyOf = (...values) => fc.constantFrom(...values);
/** Concatenates fixed strings and generated ones. */
const joined = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === "string" ? fc.constant(part) : part))).map(concatenated);
const some = (part, maxLength) => fc.array(part, { maxLength }).map(concatenated);
const maybe = (part) => fc.oneof(fc.constant(""), part);
const concatenated = (parts) => parts.join("");

const space = anyOf(" ", " ", "\n", "\t", "\r\n", "\r", "\n  ");
const layout = anyOf("", "", " ", "\n", "\n  ", "\r\n\t", "\n\n\n", "\r");
const word = anyOf("x", "Y", "1.0", "é", "日本", "😀", "\u0085", "\u2028", "-x", "?x", "]x", "%", ";");
const escape = anyOf(
  "&lt;",
  "&gt;",
  "&amp;",
  "&quot;",
  "&apos;",
  "&#65;",
  "&#x1F600;",
  "&#10;",
  "&#13;",
  "&#9;",
);
const literal = some(fc.oneof(word, space, anyOf("<b>", "&x;", "&", "'", '"')), 3);

const comment = joined("<!--", literal, "-->");
const instruction = joined("<?", anyOf("pi", "xml-note", "é"), maybe(joined(space, literal)), "?>");
const cdata = joined("<![CDATA[", literal, anyOf("", "]", "]]"), "]]>");

function attributesWith(references) {
  const text = some(fc.oneof(word, space, escape, anyOf(">", "]]>"), ...references), 3);
  const quoted = fc.oneof(joined('"', text, anyOf("", "'"), '"'), joined("'", text, anyOf("", '"'), "'"));
  const attribute = (name, value) => fc.tuple(name, joined(maybe(space), "=", maybe(space), value), space);
  const any = fc.oneof(
    { weight: 4, arbitrary: attribute(anyOf("id", "k", "é", "p:k", "q:j", "xml:lang"), quoted) },
    attribute(anyOf("xmlns"), anyOf('""', '"urn:1"', "'urn:&#50;'")),
    attribute(anyOf("xmlns:p", "xmlns:q"), anyOf('"urn:1"', '"urn:2"')),
    attribute(anyOf("xml:space"), anyOf('"preserve"', "'default'")),
  );
  return fc.uniqueArray(any, { maxLength: 3, selector: ([name]) => name });
}

/** `inText` and `inValues` are arbitraries for the entity references that may stand there. */
function rootWith(inText, inValues) {
  const text = fc.oneof(word, word, space, escape, anyOf("'", '"', " >"), ...inText);
  const elementOf = (content, required = []) =>
    fc
      .tuple(
        anyOf("a", "b", "c.d-e", "é", "p:a", "q:b"),
        attributesWith(inValues),
        content,
        maybe(space),
        fc.boolean(),
      )
      .map(([name, attributes, inside, padding, short]) => {
        const missing = required.filter(([key]) => !attributes.some(([given]) => given === key));
        const written = [...attributes, ...missing].map(([key, value, before]) => before + key + value);
        const opening = `<${name}${written.join("")}${padding}`;
        return inside === "" && short ? `${opening}/>` : `${opening}>${inside}</${name}${padding}>`;
      });
  const contentOf = (depth) => {
    if (depth === 0) return some(text, 2);
    const child = fc.oneof({ weight: 5, arbitrary: elementOf(contentOf(depth - 1)) }, comment, instruction);
    return fc.oneof(
      { weight: 2, arbitrary: joined(some(joined(layout, child), 4), layout) },
      some(fc.oneof(text, text, child, cdata), 4),
    );
  };
  return elementOf(contentOf(3), [
    ["xmlns:p", '="urn:p"', " "],
    ["xmlns:q", '="urn:q"', " "],
  ]);
}

const entity = (name, ...parts) =>
  joined(`<!ENTITY ${name}`, space, '"', some(anyOf(...parts), 3), '"', maybe(space), ">", layout);

const otherDeclaration = fc.oneof(
  comment,
  instruction,
  space,
  joined(
    "<!ELEMENT ",
    anyOf("a", "b", "p:a"),
    space,
    anyOf("EMPTY", "ANY", "(#PCDATA)", "( #PCDATA | a|b )*", "(a)", "(a?, (b | é)+ ,p:a*)*"),
    ">",
  ),
  joined(
    "<!ATTLIST ",
    anyOf("a", "b", "p:a"),
    some(
      joined(
        space,
        anyOf(
          "k NMTOKENS #IMPLIED",
          "k CDATA #REQUIRED",
          "id (x | 1.0) 'x'",
          'é CDATA #FIXED "&plain;"',
          "k NOTATION (png) #IMPLIED",
          "xmlns CDATA 'urn:default'",
          'xmlns:p CDATA #FIXED "urn:fixed"',
          "xml:space (default|preserve) 'preserve'",
        ),
      ),
      2,
    ),
    ">",
  ),
  anyOf(
    '<!NOTATION png PUBLIC "-//Pictures//PNG">',
    "<!NOTATION gif SYSTEM 'gif'>",
    '<!ENTITY picture SYSTEM "a.png" NDATA png>',
    "<!ENTITY plain 'declared again'>",
    "<!ENTITY % nothing ''>%nothing;",
  ),
);

const doctype = joined(
  "<!DOCTYPE a",
  anyOf("", "", ' SYSTEM "a.dtd"', " PUBLIC '-//A//B' 'a.dtd'"),
  maybe(space),
  "[",
  entity("plain", "x", "é", " ", "\n", "\r\n", "'", "&#34;", "&#38;#60;", "&amp;", "&#9;", " >"),
  entity("nested", "&plain;", "y", " ", "&#38;plain;"),
  entity(
    "markup",
    "<b xmlns='' k='&nested;'>t</b>",
    "<é xmlns='urn:e'/>",
    "<!--&x;-->",
    "<?pi x?>",
    "<![CDATA[<]]>",
    "&nested;",
    "]",
  ),
  anyOf(`<!ENTITY % declare "<!ENTITY late 'z&markup;'>"> %declare;`, "<!ENTITY late ''>"),
  some(otherDeclaration, 4),
  "]",
  maybe(space),
  ">",
);

const declaration = anyOf(
  "",
  '<?xml version="1.0"?>',
  "<?xml version='1.0' encoding='UTF-8' ?>",
  '<?xml version = "1.0"\nstandalone="no"?>',
);
const misc = joined(some(joined(layout, fc.oneof(comment, instruction)), 2), layout);

/** Well-formed, with namespaces, and without a DOCTYPE. */
export const plainDocuments = joined(declaration, misc, rootWith([], []), misc);

/** Well-formed, with an internal subset and references to its entities, some of which hold markup. */
export const documentsWithDoctype = joined(
  declaration,
  misc,
  doctype,
  misc,
  rootWith([anyOf("&plain;", "&nested;", "&markup;", "&late;")], [anyOf("&plain;", "&nested;")]),
  misc,
);

export const documents = fc.oneof(plainDocuments, documentsWithDoctype);

const splinter = fc.oneof(
  anyOf(...`<>&;"'=/!?-[]%#:()|,* \n\r1xé\u0001\u00d7\ufffe`),
  anyOf(
    "",
    "",
    "",
    "--",
    "]]>",
    "&#0;",
    "&#xD800;",
    "&none;",
    "&markup;",
    "&picture;",
    "%declare;",
    "<a>",
    "</a>",
  ),
  anyOf(
    " k='1'",
    " r:k='1'",
    " q:k='1'",
    " xmlns:p=''",
    " xmlns:xml='urn:1'",
    "<?xml version='1.0'?>",
    "<!DOCTYPE a>",
  ),
);

/** With one or two small accidents, after which most are no longer well-formed. */
export function mutated(originals) {
  const accident = fc.tuple(fc.noBias(fc.nat()), anyOf(0, 0, 1, 1, 2, 7), splinter);
  return fc.tuple(originals, fc.array(accident, { minLength: 1, maxLength: 2 })).map(([text, accidents]) => {
    const characters = [...text];
    for (const [place, removed, added] of accidents)
      characters.splice(place % characters.length, removed, added);
    return characters.join("");
  });
}
