import { mapPair, mapPairInTurn, type Pair, pairOf } from "../core/sides.ts";
import { loadCodec } from "../core/text/codec.ts";
import { Trouble } from "../core/trouble.ts";
import { contextOf } from "../core/xsd/compare/context.ts";
import { Mapping } from "../core/xsd/mapping/mapping.ts";
import { reversed, type Wishes } from "../core/xsd/mapping/wishes.ts";
import type { Schema } from "../core/xsd/model.ts";
import { Finder } from "../core/xsd/read/finder.ts";
import { readSchema } from "../core/xsd/read/reader.ts";
import { compareSchemas } from "../core/xsd/report/comparison.ts";
import { sourceOf } from "./documents.ts";
import { LOCAL_FILES } from "./external.ts";
import { DONE, FOUND, type Invocation, type Status } from "./invocation.ts";
import { warn } from "./messages.ts";
import { type FileOperand, labelsOf, withFiles } from "./operands.ts";
import type { Options } from "./options/table.ts";
import { refuseOverwriting, report } from "./output.ts";

export async function run(invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  if (options.xsdMerge && options.xsdShow === "mapping")
    throw new Trouble("--merge and --show mapping cannot be combined");
  if (!options.xsdMerge && !options.interactive && options.xsdFill.length > 0)
    throw new Trouble("--fill needs --merge left-to-right or right-to-left");
  const wishes: Wishes = {
    roots: options.xsdRoot,
    maps: options.xsdMap,
    unmaps: options.xsdUnmap,
    mapParents: options.mapParents,
  };
  if (options.interactive) return (await import("./interactive/xsd.ts")).run(wishes, invocation);

  return withFiles(invocation.operands, options, async (operands) => {
    const schemas = await schemasOf(operands, options);
    if (options.xsdMerge === "left-to-right") return migrate(new Mapping(schemas, wishes), invocation);
    if (options.xsdMerge)
      return migrate(new Mapping(pairOf([schemas.right, schemas.left]), reversed(wishes)), invocation);

    const context = contextOf(new Mapping(schemas, wishes), options.documentation);
    const comparison = compareSchemas(context, labelsOf(operands), options.xsdShow);
    const status = await report(comparison, invocation);
    return options.failOn === "breaking" && comparison.breakingCount === 0 ? DONE : status;
  });
}

/** `loaded` is given the names of the files that the schemas bring in. */
export async function schemasOf(
  operands: readonly FileOperand[],
  options: Options,
  loaded: string[] = [],
): Promise<Pair<Schema>> {
  for (const name of options.encoding) await loadCodec(name);
  const load: typeof LOCAL_FILES.load = (reference, relativeTo) => {
    const file = LOCAL_FILES.load(reference, relativeTo);
    if (file) refuseOverwriting([file.name], options);
    if (file) loaded.push(file.name);
    return file;
  };
  const finder = new Finder(
    { ...LOCAL_FILES, load },
    {
      locations: new Map(options.schemaLocation),
      catalogs: options.xsdCatalog,
      optionalCatalogs: process.env.XML_CATALOG_FILES?.match(/\S+/g) ?? [],
    },
  );
  const fallbacks = pairOf<string | undefined>(options.encoding);
  const sources = await mapPairInTurn(pairOf(operands), (operand, side) =>
    sourceOf(operand, fallbacks[side]),
  );
  return mapPair(sources, (source) => readSchema(source, finder));
}

async function migrate(mapping: Mapping, invocation: Invocation): Promise<Status> {
  const { migrationOf } = await import("../core/xsd/migrate/stylesheet.ts");
  const { printFile } = await import("./merging/deliver.ts");
  const { stylesheet, guesses, gaps } = migrationOf(contextOf(mapping), invocation.options.xsdFill);
  await printFile(Buffer.from(stylesheet), invocation);
  [...guesses, ...gaps].forEach(warn);
  return gaps.length === 0 ? DONE : FOUND;
}
