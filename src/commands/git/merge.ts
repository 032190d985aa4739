import { configValue } from "../../drivers/git.ts";
import type { Invocation, Status } from "../invocation.ts";
import { overwrite } from "../merging/deliver.ts";
import { mergeOrMark, statusOf } from "../merging/three-way.ts";
import { withFiles } from "../operands.ts";
import { CONFLICT_STYLES } from "../options/groups/merge.ts";
import type { Options } from "../options/table.ts";

export function run(invocation: Invocation): Promise<Status> {
  const [base = "", ours = "", theirs = "", size = "", path, baseLabel, ourLabel, theirLabel] =
    invocation.operands;
  const options = {
    ...invocation.options,
    label: [expanded(ourLabel) ?? "ours", expanded(baseLabel) ?? "base", expanded(theirLabel) ?? "theirs"],
    markerSize: /^[1-9]\d{0,3}$/.test(size) ? Number(size) : invocation.options.markerSize,
    conflictStyle: invocation.options.conflictStyle ?? gitsConflictStyle(),
  };
  return withFiles([ours, base, theirs], options, async (operands) => {
    const merged = await mergeOrMark(operands, { ...invocation, options }, path);
    overwrite(operands[0]!, merged.bytes, options);
    return statusOf(merged);
  });
}

/** Git before 2.44 passes the placeholders for labels on as they are. */
function expanded(label: string | undefined): string | undefined {
  return label === undefined || /^%[SXY]$/.test(label) ? undefined : label;
}

function gitsConflictStyle(): Options["conflictStyle"] {
  try {
    const configured = configValue("merge.conflictStyle");
    return CONFLICT_STYLES.find((style) => style === configured);
  } catch {
    // A matter of taste must not stop the merge.
    return undefined;
  }
}
