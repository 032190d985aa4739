// The options of the command for XML Schemas.
import type { Pair } from "../../../core/sides.ts";
import { Trouble } from "../../../core/trouble.ts";
import { anyText, oneOf, repeated, single, toggle, type ValueType } from "../option.ts";

/** A namespace in braces may have an equals sign of its own. */
const TWO_PATHS = /^((?:\{[^}]*\}|[^={])+)=((?:\{[^}]*\}|[^={])+)$/;

const PATH_PAIR: ValueType<Pair<string>> = {
  placeholder: "PATH=PATH",
  parse(word) {
    const [, left, right] = TWO_PATHS.exec(word) ?? [];
    if (left === undefined || right === undefined)
      throw new Trouble(`"${word}" is not like /order/zip=/order/postcode`);
    return { left: left.trim(), right: right.trim() };
  },
};

const ROOT: ValueType<string | Pair<string>> = {
  placeholder: "NAME[=NAME]",
  parse: (word) => (TWO_PATHS.test(word) ? PATH_PAIR.parse(word) : word),
};

const LOCATION: ValueType<readonly [url: string, file: string]> = {
  placeholder: "URL=FILE",
  parse(word) {
    const [, url, file] = /^(.+)=(.+)$/.exec(word) ?? [];
    if (url === undefined || file === undefined) throw new Trouble(`"${word}" is not like URL=FILE`);
    return [url, file];
  },
};

const FILLING: ValueType<{ path: string; value: string }> = {
  placeholder: "PATH=VALUE",
  parse(word) {
    const [, path, value] = /^((?:\{[^}]*\}|[^={])+)=(.*)$/s.exec(word) ?? [];
    if (path === undefined || value === undefined)
      throw new Trouble(`"${word}" is not like /order/@version=2`);
    // eslint-disable-next-line no-control-regex -- XML has no way to write these
    if (/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff]/.test(value))
      throw new Trouble("the value has a character that XML forbids");
    return { path, value };
  },
};

const xsdFiles = {
  schemaLocation: repeated(LOCATION, {
    path: "read",
    help: "Read this file for an import with this location or namespace",
  }),
  xsdCatalog: repeated(anyText("FILE"), {
    flag: "catalog",
    path: "read",
    help: "Look imports up in this XML catalog, before those of $XML_CATALOG_FILES",
  }),
};

const xsdMapping = {
  xsdRoot: repeated(ROOT, { flag: "root", help: "Start from this global element, in place of all of them" }),
  xsdMap: repeated(PATH_PAIR, {
    flag: "map",
    help: "Map a left item to a right one, wherever their declarations are used",
  }),
  xsdUnmap: repeated(anyText("PATH"), { flag: "unmap", help: "Map this item of either side to nothing" }),
  mapParents: toggle({ help: "Also map the elements that hold the two ends of a --map" }),
};

const xsdResult = {
  documentation: toggle({ help: "Count changed documentation as a difference", setting: true }),
  failOn: single(oneOf(["any", "breaking"], "WHAT"), {
    help: "Which differences give exit status 1",
    default: "any",
  }),
  xsdShow: single(oneOf(["differences", "mapping"], "WHAT"), {
    flag: "show",
    help: "What to list; mapping is every pair and what is left over",
    default: "differences",
  }),
  xsdMerge: single(oneOf(["left-to-right", "right-to-left"], "DIRECTION"), {
    flag: "merge",
    help: "Print the XSLT that converts documents from one schema to the other",
  }),
  xsdFill: repeated(FILLING, {
    flag: "fill",
    help: "With --merge, write this value where the target item gets none from the source",
  }),
};

export const XSD_GROUPS = {
  xsdResult: { title: "Comparing XML Schemas", options: xsdResult },
  xsdMapping: { title: "Mapping XML Schemas", options: xsdMapping },
  xsdFiles: { title: "Finding imported schemas", options: xsdFiles },
};
