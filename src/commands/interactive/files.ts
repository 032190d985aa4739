// `--interactive` for two files, and for the merge of three.
import { mergeBinaries } from "../../core/binary/three-way.ts";
import type { FileMode } from "../../core/files/mode.ts";
import { tellingName } from "../../core/files/names.ts";
import { mapPair, mapTriple, pairOf, type Side, SIDES, tripleOf } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { statOf } from "../../drivers/storage/local/read.ts";
import { filesScreen } from "../../tui/files/screen.ts";
import { Session } from "../../tui/files/session.ts";
import type { Slot } from "../../tui/files/subject.ts";
import { wholeFileScreen, type WholeMerge } from "../../tui/files/whole.ts";
import type { Ui } from "../../tui/screen.ts";
import { informed } from "../charsets.ts";
import { DONE, FOUND, type Invocation, type Status } from "../invocation.ts";
import { checkDestination } from "../merging/deliver.ts";
import { modeNameFor } from "../modes/choose.ts";
import { contentsOf, type FileOperand, withFiles } from "../operands.ts";
import type { Options } from "../options/table.ts";
import { outputFile } from "../output.ts";
import { prettyPrinted } from "../pretty.ts";
import { fixedSlot, localSlot, slotOf } from "./slots.ts";
import { type Files, subjectOf } from "./subject.ts";
import { type View, withView } from "./view.ts";

export function run(invocation: Invocation): Promise<Status> {
  const { operands: words, options } = invocation;
  const isMerge = words.length === 3;
  if (isMerge && options.pretty)
    throw new Trouble("cannot merge under --pretty: it would reformat the result; use --mode xml");
  const show = (view: View): Promise<Status> =>
    withFiles(words, options, async (operands) => {
      if (isMerge) checkDestination(operands[0]!, operands, options);
      const mode = await modeNameFor(operands, invocation);
      if (isMerge && mode !== "text" && mode !== "xml") return takeWhole(operands, mode, invocation, view);
      const session = await openSession(operands, invocation, view);
      await view.show(() => session, filesScreen);
      return session.isFinished ? DONE : FOUND;
    });
  return withView(invocation, show, isMerge ? ["output", "apply"] : []);
}

/** `refusals` say why a side cannot be changed, where the file itself does not. */
export async function openSession(
  operands: readonly FileOperand[],
  given: Invocation,
  view: View,
  refusals: Partial<Record<Side, string>> = {},
): Promise<Session> {
  const invocation = await informed(given, operands);
  const { options } = invocation;
  const detected = await modeNameFor(operands, invocation);
  const isPretty = options.pretty && (detected === "text" || detected === "xml");
  const read = await contentsOf(operands);
  const bytes = (isPretty ? (await prettyPrinted(read, options)).contents : read).map(
    (content) => content.bytes,
  );
  const slots = operands.map((operand, index) =>
    isPretty
      ? fixedSlot(
          operand.label,
          bytes[index]!,
          "Under --pretty nothing can be changed: saving would reformat the file",
        )
      : slotOf(operand, bytes[index]!, options),
  );
  const names = operands.map(tellingName);
  const name = [outputFile(options), ...names].find((each) => each && /\.\w+$/.test(each)) ?? names[0]!;
  const kind = { mode: isPretty ? "text" : detected, name } as const;

  if (operands.length === 3) {
    const result = resultSlot(operands[0]!, slots[0], options);
    const files = { ...kind, slots: { ...tripleOf(slots), ...(result && { result }) } };
    return Session.open(await subjectOf(files, invocation, view), tripleOf(bytes));
  }
  const sides = mapPair(pairOf(slots), (slot, side) => ({
    ...slot,
    readOnly: options.readOnly.includes(side)
      ? `The ${side} side is read-only`
      : (refusals[side] ?? slot.readOnly),
  }));
  return Session.open(await subjectOf({ ...kind, slots: sides }, invocation, view), pairOf(bytes));
}

/** Shows two contents that cannot be changed. */
export async function lookAt(
  sides: Record<Side, { label: string; bytes: Buffer }>,
  kind: Omit<Files, "slots">,
  invocation: Invocation,
  { view, ui }: { view: View; ui: Ui },
): Promise<void> {
  const slots = mapPair(sides, ({ label, bytes }) => fixedSlot(label, bytes, "This is only to be looked at"));
  const subject = await subjectOf({ ...kind, slots }, invocation, view);
  await ui.open(
    filesScreen(
      await Session.open(
        subject,
        mapPair(sides, ({ bytes }) => bytes),
      ),
      ui,
    ),
  );
}

async function takeWhole(
  operands: readonly FileOperand[],
  mode: FileMode,
  invocation: Invocation,
  view: View,
): Promise<Status> {
  const result = resultSlot(operands[0]!, undefined, invocation.options);
  if (!result)
    throw new Trouble(
      "these files have no lines to merge, so one is taken whole; say with -o or --apply where it goes",
    );
  const contents = tripleOf((await contentsOf(operands)).map(({ bytes }) => bytes));
  const labels = mapTriple(tripleOf(operands), ({ label }) => label);
  const merged = mergeBinaries(contents);
  const sides = mapPair(contents, (bytes, side) => ({ bytes, label: labels[side] }));
  const merge: WholeMerge = {
    ...{ labels, contents, result },
    taken: SIDES.find((side) => contents[side] === merged),
    compare: (ui) => lookAt(sides, { mode, name: "" }, invocation, { view, ui }),
  };
  await view.show(() => merge, wholeFileScreen);
  return merge.saved ? DONE : FOUND;
}

/** With `--apply` the result goes over the left file, which is then no news to the left pane. */
function resultSlot(left: FileOperand, leftSlot: Slot | undefined, options: Options): Slot | undefined {
  const output = outputFile(options);
  if (output !== undefined) return localSlot(output, statOf(output), options);
  if (!options.apply) return undefined;
  const slot = slotOf(left, Buffer.alloc(0), options);
  return { ...slot, label: left.path, save: (bytes) => slot.save(bytes).then(() => leftSlot?.accept()) };
}
