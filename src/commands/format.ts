import { Trouble } from "../core/trouble.ts";
import { formatDocument } from "../core/xml/format.ts";
import { parseDocument } from "../core/xml/syntax/document.ts";
import { saveLike, type Source } from "../core/xml/syntax/source.ts";
import { writeFile } from "../drivers/storage/local/write.ts";
import { visible } from "../reporters/visible.ts";
import { forEachDocument } from "./documents.ts";
import { DONE, FOUND, type Invocation, type Status } from "./invocation.ts";
import { printFile } from "./merging/deliver.ts";
import type { Options } from "./options/table.ts";
import { emit, outputTerminal } from "./output.ts";
import { indentOf } from "./pretty.ts";

export async function run(invocation: Invocation): Promise<Status> {
  const { operands } = invocation;
  const options = { ...invocation.options, pager: false };
  if (options.apply && options.check) throw new Trouble("--apply and --check cannot be combined");
  if (options.apply || options.check) return update(invocation, options);
  if (operands.length > 1)
    throw new Trouble("only one file can be printed; use --apply or --check for several");

  return forEachDocument(invocation, async (source): Promise<Status> => {
    const utf8 = formatted(source, options);
    await printFile(outputTerminal(options) ? utf8 : saveLike(source, utf8), { ...invocation, options });
    return DONE;
  });
}

async function update(invocation: Invocation, options: Options): Promise<Status> {
  const lines: string[] = [];
  const status = await forEachDocument(invocation, (source, { path, stats }) => {
    if (options.apply && (path === "-" || !stats?.isFile()))
      throw new Trouble(`${source.name}: --apply needs a regular file`);
    const utf8 = formatted(source, options);
    if (utf8.equals(source.utf8)) return DONE;
    if (options.apply) writeFile(path, [saveLike(source, utf8)], { unchangedSince: stats });
    lines.push(`${visible(source.name)}: ${options.apply ? "formatted" : "would be formatted"}\n`);
    return options.apply ? DONE : FOUND;
  });
  await emit(() => lines, options);
  return status;
}

function formatted(source: Source, options: Options): Buffer {
  return formatDocument(parseDocument(source), indentOf(options));
}
