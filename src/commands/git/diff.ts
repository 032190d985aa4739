import { devNull } from "node:os";
import { differenceCount } from "../../core/result.ts";
import { mapPair, type Pair } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { counted } from "../../core/wording.ts";
import { print } from "../../drivers/terminal/streams.ts";
import { quoted } from "../../reporters/patch.ts";
import { visible } from "../../reporters/visible.ts";
import { DONE, type Invocation, type Status } from "../invocation.ts";
import { modeNameFor, MODES } from "../modes/choose.ts";
import { withFiles } from "../operands.ts";
import type { Options } from "../options/table.ts";
import { report, styleFor } from "../output.ts";

/** One side, as Git describes it. */
interface Version {
  /** In the repository, after `a/` or `b/`. */
  name: string;
  /** Where its content is. */
  file: string;
  /** Nothing if this side lacks the file. */
  mode: string | undefined;
}

/** Git stops at any status but 0, so only trouble gives another. */
export async function run(given: Invocation): Promise<Status> {
  const { operands } = given;
  if (operands.length === 1) {
    print([`* Unmerged path ${visible(operands[0]!)}\n`]);
    return DONE;
  }
  if (operands.length < 7)
    throw new Trouble(
      `expected 1, 7, 8 or 9 operands from Git, but got ${counted(operands.length, "operand")}`,
    );

  const [path = "", oldFile = "", , oldMode, newFile = "", , newMode, newPath = path, renaming = ""] =
    operands;
  const versions = {
    left: versionOf(`a/${path}`, oldFile, oldMode),
    right: versionOf(`b/${newPath}`, newFile, newMode),
  };
  const { left, right } = mapPair(versions, ({ name, mode }) => (mode ? name : "/dev/null"));
  const options = { ...underGitsPager(given.options), label: [left, right] };
  const invocation = { ...given, options };
  const comparison = await withFiles([versions.left.file, versions.right.file], options, async (files) => {
    const detected = await modeNameFor(files, invocation, [path, newPath]);
    // A file that is not there is no XML document.
    const isOneSided = !versions.left.mode || !versions.right.mode;
    const mode = await MODES[detected === "xml" && isOneSided ? "text" : detected]();
    return mode.compare(files, invocation);
  });

  if (options.format === "unified" || options.format === "side-by-side" || options.format === "summary") {
    const { palette } = await styleFor(invocation);
    const changes = [...modeLines(versions), ...renaming.split("\n").filter(Boolean)];
    const isSilent =
      changes.length === 0 && differenceCount(comparison) === 0 && options.format !== "summary";
    const header = [titleOf(versions), ...changes, ...(isSilent ? ["No differences that count"] : [])];
    print(header.map((line) => `${palette.paint("title", visible(line))}\n`));
  }
  await report(comparison, invocation);
  return DONE;
}

function versionOf(name: string, file: string, mode: string | undefined): Version {
  if (mode === ".") return { name, file: devNull, mode: undefined };
  return { name, file: file === "-" ? "./-" : file, mode };
}

/** Git has one pager for all files. Behind it a person is looking, though the output is a pipe. */
function underGitsPager(options: Options): Options {
  const { GIT_PAGER_IN_USE, NO_COLOR, TERM, COLUMNS } = process.env;
  if (!GIT_PAGER_IN_USE) return { ...options, pager: false };
  const wantsColor = options.color === "auto" && !NO_COLOR && TERM !== "dumb";
  const width = options.width ?? (Number(COLUMNS) || undefined);
  return { ...options, pager: false, color: wantsColor ? "always" : options.color, width };
}

function titleOf(versions: Pair<Version>): string {
  const { left, right } = mapPair(versions, ({ name }) =>
    visible(name) === name && !name.includes("\t") ? name : quoted(name),
  );
  return `diff --git ${left} ${right}`;
}

function modeLines({ left, right }: Pair<Version>): string[] {
  if (left.mode === right.mode) return [];
  if (!left.mode) return [`new file mode ${right.mode!}`];
  return right.mode
    ? [`old mode ${left.mode}`, `new mode ${right.mode}`]
    : [`deleted file mode ${left.mode}`];
}
