import { resolve } from "node:path";
import { Trouble } from "../core/trouble.ts";
import { writeFile } from "../drivers/storage/local/write.ts";
import type { Invocation, Status } from "./invocation.ts";
import { compareTwo } from "./modes/word.ts";
import { splitAtFile } from "./operand-kinds.ts";
import { withFiles } from "./operands.ts";
import { outputFile, refuseOverwriting, report } from "./output.ts";

/** Writes the redline to `path`, and reports the comparison as if that had not been asked for. */
export async function run(path: string, invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  checkRequest(path, invocation);
  const comparison = await withFiles(invocation.operands, options, (operands) => {
    refuseOverwriting(
      operands.map((each) => splitAtFile(each.path)?.file ?? each.path),
      { ...options, output: path },
      "--redline",
    );
    return compareTwo(operands, invocation);
  });
  const { bytes, warnings } = comparison.redline({ author: options.wordAuthor, date: new Date() }, path);
  writeFile(path, [bytes]);
  return report({ ...comparison, warnings: [...comparison.warnings, ...warnings] }, invocation);
}

function checkRequest(path: string, { operands, options }: Invocation): void {
  if (operands.length !== 2) throw new Trouble("--redline takes two documents");
  if (options.merge || options.apply || options.only.length > 0)
    throw new Trouble(
      "--redline marks every difference and changes no operand; leave out --merge, --only and --apply",
    );
  if (options.mode !== "auto" && options.mode !== "word")
    throw new Trouble(`--redline is for Word documents, and not for --mode ${options.mode}`);
  if (path === "" || path === "-")
    throw new Trouble("--redline needs the name of a file, such as redline.docx");
  const output = outputFile(options);
  if (output !== undefined && resolve(output) === resolve(path))
    throw new Trouble(`${path}: --redline and -o name the same file`);
}
