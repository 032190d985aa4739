// `--interactive` for two files, and for the merge of three.
import { tellingName } from "../../core/files/names.ts";
import { mapPair, pairOf, type Side, tripleOf } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { statOf } from "../../drivers/storage/local/read.ts";
import { filesScreen } from "../../tui/files/screen.ts";
import { Session } from "../../tui/files/session.ts";
import type { Slot } from "../../tui/files/subject.ts";
import { informed } from "../charsets.ts";
import { DONE, FOUND, type Invocation, type Status } from "../invocation.ts";
import { checkDestination } from "../merging/deliver.ts";
import { modeNameFor } from "../modes/choose.ts";
import { contentsOf, type FileOperand, withFiles } from "../operands.ts";
import type { Options } from "../options/table.ts";
import { outputFile } from "../output.ts";
import { prettyPrinted } from "../pretty.ts";
import { fixedSlot, localSlot, slotOf } from "./slots.ts";
import { subjectOf } from "./subject.ts";
import { type View, withView } from "./view.ts";

export function run(invocation: Invocation): Promise<Status> {
  const { operands: words, options } = invocation;
  return withView(
    invocation,
    (view) =>
      withFiles(words, options, async (operands) => {
        if (operands.length === 3) checkDestination(operands[0]!, operands, options);
        const session = await openSession(operands, invocation, view);
        await view.show((ui) => filesScreen(session, ui));
        return session.isFinished ? DONE : FOUND;
      }),
    words.length === 3 ? ["output", "apply"] : [],
  );
}

export async function openSession(
  operands: readonly FileOperand[],
  given: Invocation,
  view: View,
  refusals: Partial<Record<Side, string>> = {},
): Promise<Session> {
  const invocation = await informed(given, operands);
  const { options } = invocation;
  const detected = await modeNameFor(operands, invocation);
  const read = await contentsOf(operands);
  const contents = options.pretty && detected !== "binary" ? (await prettyPrinted(read, options)).contents : read;
  const bytes = contents.map((content) => content.bytes);
  const slots = operands.map((operand, index) =>
    contents === read
      ? slotOf(operand, bytes[index]!, options)
      : fixedSlot(operand.label, bytes[index]!, "Under --pretty nothing can be changed: saving would reformat the file"),
  );
  const mode = contents === read ? detected : "text";
  const names = operands.map(tellingName);
  const name = [outputFile(options), ...names].find((each) => each && /\.\w+$/.test(each)) ?? names[0]!;

  if (operands.length === 2) {
    const sides = mapPair(pairOf(slots), (slot, side) => ({
      ...slot,
      readOnly: options.readOnly.includes(side) ? `The ${side} side is read-only` : (refusals[side] ?? slot.readOnly),
    }));
    return Session.open(await subjectOf({ slots: sides, mode, name }, invocation, view), pairOf(bytes));
  }
  if (mode === "binary" || options.pretty)
    throw new Trouble(`${options.pretty ? "--pretty would reformat the result" : "binary files have no lines to merge by hand"}; "diffdog merge --prefer" takes one side`);
  const result = resultSlot(operands, slots, options);
  const files = { slots: { ...tripleOf(slots), ...(result && { result }) }, mode, name };
  return Session.open(await subjectOf(files, invocation, view), tripleOf(bytes));
}

/** With `--apply` the result goes over the left file, which is then no news to the left pane. */
function resultSlot(operands: readonly FileOperand[], slots: readonly Slot[], options: Options): Slot | undefined {
  const output = outputFile(options);
  if (output !== undefined) return localSlot(output, statOf(output), options);
  if (!options.apply) return undefined;
  const slot = slotOf(operands[0]!, Buffer.alloc(0), options);
  return { ...slot, label: operands[0]!.path, save: (bytes) => slot.save(bytes).then(() => slots[0]!.accept()) };
}
