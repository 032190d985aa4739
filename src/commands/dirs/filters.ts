import {
  type Filter,
  namedFilter,
  patternFilter,
  wildcardFilter,
  xmlFilesFilter,
} from "../../core/dirs/filter.ts";
import { Trouble } from "../../core/trouble.ts";
import { listed } from "../../core/wording.ts";
import type { Invocation } from "../invocation.ts";

const XML_FILES = "xml conformant files";

/** An entry must pass every one of them. */
export async function filtersFor(invocation: Invocation): Promise<Filter[]> {
  const { include, exclude, gitignore, filter: names, ignorePathCase } = invocation.options;
  const filters: Filter[] = [];
  if (include.length + exclude.length > 0)
    filters.push(await patternFilter({ include, ignore: exclude }, ignorePathCase));
  if (invocation.wildcard) filters.push(await wildcardFilter(invocation.wildcard, ignorePathCase));
  for (const name of names) filters.push(await filterNamed(name, invocation));
  if (gitignore) filters.push((await import("../../core/dirs/gitignore.ts")).gitignoreFilter(ignorePathCase));
  return filters;
}

async function filterNamed(name: string, { options, settings }: Invocation): Promise<Filter> {
  const rules = settings.filters.get(name);
  if (rules) return namedFilter(rules, options.ignorePathCase, Date.now());
  if (name.toLowerCase() === XML_FILES) return xmlFilesFilter(settings.fileTypes);
  const known = [...settings.filters.keys(), XML_FILES].map((each) => `"${each}"`);
  throw new Trouble(`--filter: "${name}" is not ${listed(known, "or")}`);
}
