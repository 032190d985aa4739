// Random schemas as data, random edits to them, and documents that are mostly valid under them.
import { attribute, derived, element, inNamespace, named, restricted, schema, XSI } from "./xsd.ts";

/** Each with texts that it accepts. */
const SIMPLE = [
  ["xs:string", "", "two words", "x"],
  ["xs:token", " a ", "b"],
  ["xs:int", "7", "-70000"],
  ["xs:long", "7", "5000000000"],
  ["xs:short", "3", "-300"],
  ["xs:decimal", "1.5", "2"],
  ["xs:boolean", "true", "0"],
  [restricted("string", "enumeration=a", "enumeration=b"), "a", "b"],
  [restricted("string", "enumeration=a", "enumeration=b", "enumeration=7"), "a", "7"],
  [restricted("string", "maxLength=3"), "", "abc"],
  [restricted("int", "minInclusive=1", "maxInclusive=9"), "1", "09"],
];
const COUNTS = [
  [1, 1],
  [1, 1],
  [1, 1],
  [0, 1],
  [0, 1],
  [0, Infinity],
  [1, Infinity],
  [0, 2],
  [2, 3],
];
const NAMES =
  "amber birch cedar delta ember fjord grove heath inlet jetty knoll larch marsh north oasis pond quay ridge".split(
    " ",
  );
const GLOBALS = ["head", "member", "loose"];
const TYPE_COUNT = 3;

export function dice(seed) {
  let state = seed;
  const below = (limit) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
  below(1);
  below(1);
  return { below, oneIn: (odds) => below(odds) === 0, of: (items) => items[below(items.length)] };
}

const simple = (roll) => roll.below(SIMPLE.length);
const wildcard = (roll) => ({
  kind: "any",
  namespace: roll.of(["##other", "##other", "##any", "urn:x"]),
  process: roll.of(["skip", "lax", "lax", "strict"]),
});
const newAttribute = (roll) => ({ name: roll.of(NAMES), type: simple(roll), required: roll.oneIn(3) });

function newLeaf(roll) {
  const count = roll.of(COUNTS);
  if (roll.oneIn(12)) return { ...wildcard(roll), count: [0, count[1]] };
  if (roll.oneIn(8)) return { kind: "ref", name: roll.of(GLOBALS), count };
  const isComplex = roll.oneIn(4);
  const type = isComplex ? `T${roll.below(TYPE_COUNT)}` : simple(roll);
  return {
    kind: "element",
    name: roll.of(NAMES),
    type,
    count: isComplex ? [0, roll.oneIn(2) ? 1 : count[1]] : count,
    nillable: roll.oneIn(8),
  };
}

function newGroup(roll, depth = 0) {
  const parts = Array.from({ length: 1 + roll.below(3) }, () =>
    depth < 2 && roll.oneIn(4) ? newGroup(roll, depth + 1) : newLeaf(roll),
  );
  return {
    kind: roll.of(["sequence", "sequence", "choice"]),
    count: roll.oneIn(3) ? roll.of(COUNTS.slice(0, 7)) : [1, 1],
    parts,
  };
}

export function randomSchema(roll) {
  const newType = (name) => ({
    name,
    group: newGroup(roll),
    mixed: roll.oneIn(8),
    attributes: Array.from({ length: roll.below(3) }, () => newAttribute(roll)),
    anyAttribute: roll.oneIn(6) ? wildcard(roll) : undefined,
  });
  const types = Array.from({ length: TYPE_COUNT }, (_, index) => newType(`T${index}`));
  if (roll.oneIn(3)) types.push({ ...newType("Sub"), base: "T1", mixed: types[1].mixed });
  const shared = simple(roll) % 7;
  const globals = [
    { name: "root", type: "T0" },
    { name: "head", type: shared },
    { name: "member", type: shared, head: "head" },
    { name: "loose", type: simple(roll) },
  ];
  return { namespace: roll.of(["", "urn:one"]), types, globals };
}

const groupsIn = (part) => (part.parts ? [part, ...part.parts.flatMap(groupsIn)] : []);

/** Each changes one of the places that it is given. */
const EDITS = [
  ({ part }, roll) => (part.count = roll.of(COUNTS)),
  ({ part }) => (part.count = [0, part.count[1]]),
  ({ part }) => (part.count = [part.count[0], Infinity]),
  ({ group }, roll) => (group.count = roll.of(COUNTS)),
  ({ group }, roll) => (group.kind = roll.of(["sequence", "choice", "all"])),
  ({ group }) => Object.assign(group, { kind: "choice", count: [0, Infinity] }),
  ({ group }) => group.parts.reverse(),
  ({ group, index }, roll) => group.parts.splice(index, 0, newLeaf(roll)),
  ({ group, index }, roll) => group.parts.splice(index, 0, { ...newLeaf(roll), count: [0, 1] }),
  ({ group, index }) => group.parts.length > 1 && group.parts.splice(index, 1),
  ({ group, index }, roll) =>
    (group.parts[index] = { ...wildcard(roll), namespace: "##any", count: group.parts[index].count }),
  ({ group, index }, roll) =>
    (group.parts[index] = { kind: "sequence", count: roll.of(COUNTS), parts: [group.parts[index]] }),
  ({ part }, roll) => part.kind === "any" && Object.assign(part, wildcard(roll)),
  ({ part }, roll) => (part.type = roll.oneIn(6) ? "xs:anyType" : simple(roll)),
  ({ part }) => (part.nillable = !part.nillable),
  ({ part }, roll) => (part.preset = roll.of(["default", "fixed", undefined])),
  ({ part }) => part.kind === "element" && (part.name += "Code"),
  ({ group }) => group.parts.push(group.parts.shift()),
  ({ type }) => (type.mixed = !type.mixed),
  ({ type }, roll) => type.attributes.push(newAttribute(roll)),
  ({ type }) => type.attributes.pop(),
  ({ own }, roll) => (own.type = simple(roll)),
  ({ own }) => (own.required = !own.required),
  ({ own }, roll) => (own.preset = roll.of(["default", "fixed", undefined])),
  ({ type }, roll) => (type.anyAttribute = roll.oneIn(4) ? undefined : wildcard(roll)),
  ({ model }, roll) => model.globals.push({ name: roll.of(NAMES), type: simple(roll) }),
  ({ model }, roll) => (model.globals[3].type = simple(roll)),
  ({ model }) => (model.globals[2].head = model.globals[2].head ? undefined : "head"),
  ({ model }) => (model.globals[1].abstract = !model.globals[1].abstract),
  ({ model }) => (model.types.length = TYPE_COUNT),
  ({ model }, roll) => (model.namespace = roll.of(["", "urn:one", "urn:two"])),
  function wrap({ model, group, index }, roll) {
    const name = `Box${model.types.length}`;
    const parts = group.parts.splice(index, 2, {
      kind: "element",
      name: name.toLowerCase(),
      type: name,
      count: roll.of(COUNTS.slice(2, 6)),
    });
    model.types.push({ name, attributes: [], group: { kind: "sequence", count: [1, 1], parts } });
  },
  function moveIn({ model, group, index }) {
    const inner = model.types.find(({ name }) =>
      group.parts.some(({ type }, at) => type === name && at !== index),
    );
    inner?.group.parts.push(...group.parts.splice(index, 1));
  },
  function toElement({ type }) {
    const { required, ...own } = type.attributes.pop() ?? {};
    if (own.name) type.group.parts.push({ ...own, kind: "element", count: [Number(required), 1] });
  },
];

export function edited(original, roll) {
  const model = structuredClone(original);
  for (let left = 1 + roll.below(2); left > 0; left--) {
    const type = roll.oneIn(2) ? model.types[0] : roll.of(model.types);
    const group = roll.of(groupsIn(type.group));
    const index = roll.below(group.parts.length);
    roll.of(EDITS)(
      { model, type, group, index, part: group.parts[index], own: roll.of(type.attributes) ?? {} },
      roll,
    );
  }
  return model;
}

export function schemaText({ namespace, types, globals }) {
  const typeOf = ({ type }) => SIMPLE[type]?.[0] ?? type;
  const preset = (item) =>
    item.preset && SIMPLE[item.type] ? `${item.preset}="${SIMPLE[item.type][2]}"` : "";
  const open = (tag, { namespace: uris, process }, rest = "") =>
    `<xs:${tag} namespace="${uris}" processContents="${process}" ${rest}/>`;
  const particle = (part) => {
    const occurs = `minOccurs="${part.count[0]}" maxOccurs="${part.count[1] === Infinity ? "unbounded" : part.count[1]}"`;
    if (part.parts)
      return `<xs:${part.kind} ${occurs}>${part.parts.map(particle).join("")}</xs:${part.kind}>`;
    if (part.kind === "any") return open("any", part, occurs);
    if (part.kind === "ref") return `<xs:element ref="${part.name}" ${occurs}/>`;
    return element(part.name, typeOf(part), `${occurs} nillable="${Boolean(part.nillable)}" ${preset(part)}`);
  };
  const definitions = types.map(({ name, base, group, mixed, attributes, anyAttribute }) => {
    const own = attributes.map((each) =>
      attribute(each.name, typeOf(each), `${each.required ? 'use="required"' : ""} ${preset(each)}`),
    );
    const body = particle(group) + own.join("") + (anyAttribute ? open("anyAttribute", anyAttribute) : "");
    return named(name, base ? derived("extension", base, body) : body, `mixed="${Boolean(mixed)}"`);
  });
  const elements = globals.map((each) =>
    element(
      each.name,
      typeOf(each),
      `abstract="${Boolean(each.abstract)}" ${each.head ? `substitutionGroup="${each.head}"` : ""}`,
    ),
  );
  return schema([...elements, ...definitions].join("\n"), namespace && inNamespace(namespace));
}

export function randomDocument({ namespace, types, globals }, roll) {
  const text = (type) => roll.of(SIMPLE[type].slice(1));
  const anything = (depth) => {
    const name = roll.of(["x:free", "y:free", roll.of(NAMES), roll.of(GLOBALS)]);
    return `<${name}>${depth < 2 && roll.oneIn(3) ? anything(depth + 1) : roll.of(["7", "a", "?"])}</${name}>`;
  };
  const children = (part, depth) => {
    const [min, max] = part.count;
    const count = depth > 2 || roll.oneIn(3) ? min : Math.min(max, min + roll.below(3));
    return Array.from({ length: count }, () => once(part, depth)).flat();
  };
  const once = (part, depth) => {
    if (part.kind === "any") return anything(0);
    if (part.kind === "ref")
      return node(
        globals.find(({ name, head }) => (name === part.name && roll.oneIn(2)) || head === part.name) ??
          globals.find(({ name }) => name === part.name),
        depth,
      );
    if (part.kind === "element") return node(part, depth + 1);
    if (part.kind === "choice") return children(roll.of(part.parts), depth);
    return (part.kind === "all" && roll.oneIn(2) ? part.parts.toReversed() : part.parts).flatMap((each) =>
      children(each, depth),
    );
  };
  const node = ({ name, type, nillable, preset }, depth, declarations = "") => {
    const isNil = nillable && roll.oneIn(3);
    const tag = (attributes, content) =>
      `<${name}${declarations}${attributes}${isNil ? ' xsi:nil="true">' : `>${content()}`}</${name}>`;
    if (type === "xs:anyType") return tag("", () => anything(0));
    if (SIMPLE[type]) return tag("", () => (preset && roll.oneIn(2) ? "" : text(type)));
    const sub = types.find(({ base }) => base === type && roll.oneIn(2));
    const chain = [types.find((each) => each.name === type), ...(sub ? [sub] : [])];
    const own = chain
      .flatMap(({ attributes }) => attributes)
      .filter(({ required }) => required || roll.oneIn(2));
    const values = new Map(own.map((each) => [each.name, text(each.type)]));
    if (chain[0].anyAttribute && roll.oneIn(2))
      values.set(roll.of(["x:free", "y:free", roll.of(NAMES)]), "?");
    if (sub) values.set("xsi:type", sub.name);
    const gap = () => (chain[0].mixed ? roll.of(["", "words"]) : roll.of(["", "\n"]));
    const content = () =>
      depth > 6
        ? ""
        : chain
            .flatMap(({ group }) => children(group, depth))
            .map((child) => child + gap())
            .join("");
    return tag([...values].map(([key, value]) => ` ${key}="${value}"`).join(""), content);
  };
  return node(
    roll.oneIn(10) ? roll.of(globals) : globals[0],
    0,
    ` xmlns="${namespace}" xmlns:x="urn:x" xmlns:y="urn:y" ${XSI}`,
  );
}
