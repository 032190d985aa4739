// Where results go: nowhere, a file, a pager or standard output.
import { type Comparison, differenceCount } from "../core/result.ts";
import { Trouble } from "../core/trouble.ts";
import { type Chunks, STDOUT } from "../drivers/descriptors.ts";
import { isSameFile, statOf } from "../drivers/storage/local/read.ts";
import { print, terminalAt } from "../drivers/terminal/streams.ts";
import { loadReporter } from "../reporters/formats.ts";
import { type ColorLevel, loadPalette, NO_COLOR } from "../reporters/palette.ts";
import type { Style } from "../reporters/reporter.ts";
import { DONE, FOUND, type Invocation, type Status } from "./invocation.ts";
import { warn } from "./messages.ts";
import type { Options } from "./options/table.ts";

/** GNU diff's. */
const WIDTH_WITHOUT_TERMINAL = 130;

export async function report(comparison: Comparison, invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  comparison.warnings.forEach(warn);
  if (!options.quiet || outputFile(options)) {
    const style = await styleFor(invocation);
    const own =
      options.reporter &&
      (await (await import("./custom-reporter.ts")).renderWithModule(options.reporter, comparison, style));
    const render = own ? () => own : await loadReporter(options.format, comparison);
    await emit(() => render(comparison, style), options);
  }
  return differenceCount(comparison) === 0 ? DONE : FOUND;
}

export async function emit(render: () => Chunks, options: Options): Promise<void> {
  const file = outputFile(options);
  const terminal = outputTerminal(options);
  if (file) (await import("../drivers/storage/local/write.ts")).writeFile(file, render());
  else if (options.quiet) return;
  else if (terminal && options.pager)
    await (await import("../drivers/terminal/pager.ts")).page(render, terminal);
  else print(render());
}

/** `-o` must not do what only `--apply` may. */
export function refuseOverwriting(paths: readonly string[], options: Options, flag = "-o"): void {
  const file = outputFile(options);
  const existing = file === undefined ? undefined : statOf(file);
  if (existing?.isFile() && paths.map(statOf).some((stats) => stats && isSameFile(stats, existing))) {
    throw new Trouble(`${file!}: ${flag} would overwrite an operand; choose another file`);
  }
}

export function outputFile({ output }: Options): string | undefined {
  return output === "-" || output === "/dev/stdout" ? undefined : output;
}

export function outputTerminal(options: Options): NodeJS.WriteStream | undefined {
  return outputFile(options) === undefined ? terminalAt(STDOUT) : undefined;
}

export async function styleFor({ options, settings }: Invocation): Promise<Style> {
  const terminal = outputTerminal(options);
  const wanted = terminal !== undefined && !process.env.NO_COLOR && process.env.TERM !== "dumb";
  const colored = options.color === "auto" ? wanted : options.color === "always";
  return {
    onScreen: colored || terminal !== undefined,
    palette: colored ? await loadPalette(await colorLevel(), settings.colors) : NO_COLOR,
    width: options.width ?? ((terminal?.columns ?? 0) || WIDTH_WITHOUT_TERMINAL),
    tabSize: options.tabSize,
    context: options.context,
    withinLines: options.withinLines ?? (colored || options.format === "html"),
  };
}

async function colorLevel(): Promise<ColorLevel> {
  const { WriteStream } = await import("node:tty");
  const bits = WriteStream.prototype.getColorDepth();
  return bits >= 24 ? 3 : bits >= 8 ? 2 : 1;
}
