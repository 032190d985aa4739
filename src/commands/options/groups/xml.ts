import { NODE_TYPES } from "../../../core/xml/compare/options.ts";
import { anyText, commaList, ON, oneOf, repeated, single, TAKES_VALUE, toggle } from "../option.ts";
import { BINDING, DECIMAL, MATCH_BY } from "../values.ts";

const NODE_TYPE_LETTERS = {
  A: "attributes",
  CD: "cdata",
  C: "comments",
  PI: "pis",
  D: "doctype",
  X: "declaration",
};

export const xml = {
  semantic: toggle({
    help: "Ignore attribute order, prefixes, comments, the declaration, and CDATA against escaped text",
    setting: true,
  }),
  ignoreAttributeOrder: toggle({
    help: "Ignore the order of attributes",
    setting: true,
    aliases: { "/iOA": ON },
  }),
  ignoreChildOrder: toggle({
    help: "Ignore the order of children, and of attributes",
    setting: true,
    aliases: { "/iOC": ON },
  }),
  matchBy: commaList(MATCH_BY, {
    help: "Ignore child order, and pair the siblings that differ by attributes, group:NAME or text",
    setting: true,
    aliases: { "/iOC": { takes: "words", words: { A: "attributes", G: "group:", T: "text" } } },
  }),
  ignorePrefixes: toggle({
    help: "Compare names by namespace, whatever their prefix",
    setting: true,
    aliases: { "/iP": ON },
  }),
  ignoreNamespaces: toggle({
    help: "Ignore which namespace a name is in",
    setting: true,
    aliases: { "/iN": ON },
  }),
  ignoreNameCase: toggle({ help: "Ignore letter case in names", setting: true, aliases: { "/iCN": ON } }),
  ignoreText: toggle({
    help: "Ignore text; compare only the structure",
    setting: true,
    aliases: { "/iT": ON },
  }),
  ignoreDepth: toggle({
    help: "Compare the nodes in document order, however they nest",
    setting: true,
    aliases: { "/iD": ON },
  }),
  ignoreNodes: commaList(oneOf(NODE_TYPES, "TYPE"), {
    help: "Ignore these types of node",
    setting: true,
    aliases: { "/iNT": { takes: "words", words: NODE_TYPE_LETTERS } },
  }),
  numericTolerance: single(DECIMAL, {
    help: "Take numbers as equal that differ by no more than this",
    setting: true,
  }),
  resolveEntities: toggle({
    help: "Compare what entities stand for, not their references",
    setting: true,
    aliases: { "/e": ON },
  }),
  loadExternal: toggle({ help: "Read the local DTDs and entities that a document names", saved: false }),
  detail: toggle({
    help: "Report neighbouring nodes that differ as one difference",
    default: true,
    setting: true,
    aliases: { "/dD": ON },
  }),
};

export const xmlSelection = {
  ignore: repeated(anyText("XPATH"), { help: "Leave out the nodes that this selects", setting: true }),
  select: repeated(anyText("XPATH"), { help: "Compare only the nodes that this selects" }),
  namespace: repeated(BINDING, {
    help: "Bind a prefix for XPaths, beside the documents' own",
    setting: true,
  }),
  xmlFilter: repeated(anyText("NAME"), {
    help: "Leave out the names that this filter in the settings lists",
    setting: true,
    aliases: { "/f": TAKES_VALUE },
  }),
};

export const xmlPairing = {
  key: repeated(anyText("RULE"), {
    help: "What identifies an element among its siblings: ELEMENT=@ATTR or ELEMENT=CHILD+CHILD",
  }),
};

export const pretty = {
  pretty: toggle({ help: "Pretty-print XML, then compare it as text" }),
};
