// Gives the screen for files what it needs from the outside.
import type { FileMode } from "../../core/files/mode.ts";
import { mapPair, mapTriple, type Pair, type Triple } from "../../core/sides.ts";
import { NotWellFormed } from "../../core/xml/syntax/errors.ts";
import { statOf } from "../../drivers/storage/local/read.ts";
import type { FileName, Slot, Subject } from "../../tui/files/subject.ts";
import { loadSyntax } from "../../tui/files/syntax.ts";
import type { Toggle } from "../../tui/parts/options.ts";
import type { Invocation } from "../invocation.ts";
import { parseAll } from "../modes/xml.ts";
import { patternTimer } from "./pattern-timer.ts";
import { localSlot } from "./slots.ts";
import { alignThree } from "./three-way.ts";
import { LiveOptions } from "./toggles.ts";
import { alignTwo, type NamedContent } from "./two-way.ts";
import type { View } from "./view.ts";

export interface Files {
  slots: Pair<Slot> & Subject["slots"];
  mode: FileMode;
  /** The name that tells the language, and that the editor sees. */
  name: string;
}

export async function subjectOf(files: Files, invocation: Invocation, view: View): Promise<Subject> {
  const { slots, mode } = files;
  const live = new LiveOptions(invocation);
  live.set({ mode });
  const wellFormed = new Set<FileName>();
  return {
    slots,
    async align(contents) {
      const named = (name: FileName): NamedContent => ({
        ...contents[name]!,
        name: slots[name]?.label ?? "the result",
      });
      if (!slots.base) {
        const alignment = await alignTwo(
          mapPair(slots, (_, side) => named(side)),
          live.invocation,
          view.width(),
        );
        if (alignment.nodes) wellFormed.add("left").add("right");
        return alignment;
      }
      const three = slots as Triple<Slot>;
      if (mode === "xml") wellFormed.add("result");
      const labels = mapTriple(three, ({ label }) => label);
      return alignThree(
        mapTriple(three, (_, name) => named(name)),
        contents.result && named("result"),
        labels,
        live.invocation,
      );
    },
    toggles: () => (slots.base ? [] : togglesFor(live, mode)),
    syntax: mode === "binary" || mode === "word" ? undefined : await loadSyntax(files.name, mode === "xml"),
    context: Math.min(invocation.options.context, 1000),
    slotAt: (path) => ({
      slot: localSlot(path, statOf(path), invocation.options),
      exists: statOf(path) !== undefined,
    }),
    async faultIn(pane, bytes) {
      const name = slots[pane]?.label ?? "the result";
      const parsed = wellFormed.has(pane) ? await parseAll([{ name, bytes }], live.invocation) : undefined;
      return parsed instanceof NotWellFormed ? `This is not well-formed XML: ${parsed.message}` : undefined;
    },
    editCopy: (bytes, line) => view.editCopy(files.name, bytes, line),
    withinTime: patternTimer(),
  };
}

/** Bytes that are no text are not offered as text. */
function togglesFor(live: LiveOptions, first: FileMode): Toggle[] {
  const { mode } = live.options;
  const modes = live.toggle(
    "mode",
    "Compare as",
    first === "xml" ? ["xml", "text", "binary"] : [first, "xml", "binary"],
  );
  if (first === "binary") return [];
  if (first === "word") return [...live.valueToggles(), ...live.wordToggles()];
  if (mode === "binary") return [modes];
  return [modes, ...live.valueToggles(), ...(mode === "xml" ? live.xmlToggles() : live.textToggles())];
}
