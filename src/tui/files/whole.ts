// A merge of files that have no lines, such as images or Word documents: one version is taken whole.
import { sizeText } from "../../core/dirs/describe.ts";
import type { Triple } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { quote, span } from "../parts/line.ts";
import { saveOrDiscard } from "../parts/questions.ts";
import type { Screen, Ui } from "../screen.ts";
import type { Slot } from "./subject.ts";

type Version = keyof Triple<unknown>;

export interface WholeMerge {
  labels: Triple<string>;
  contents: Triple<Buffer>;
  result: Slot;
  /** What is taken. It begins as the side that alone changed the file, if there is one. */
  taken: Version | undefined;
  saved?: Version;
  /** Shows the two sides against each other. */
  compare(ui: Ui): Promise<void>;
}

const VERSIONS = ["left", "right", "base"] as const;

export function wholeFileScreen(merge: WholeMerge, ui: Ui): Screen {
  const { labels, contents, result } = merge;
  const save = async (): Promise<boolean> => {
    if (!merge.taken) throw new Trouble("Take one of the versions first");
    await result.save(contents[merge.taken]);
    merge.saved = merge.taken;
    ui.say(`Saved ${result.label}`);
    return true;
  };
  return {
    commands: {
      takeLeft: () => (merge.taken = "left"),
      takeRight: () => (merge.taken = "right"),
      takeBase: () => (merge.taken = "base"),
      open: () => merge.compare(ui),
      save,
    },
    help: { open: "Compare the left with the right" },
    hints: () => [
      ["left", "takeLeft"],
      ["right", "takeRight"],
      ["base", "takeBase"],
      ["compare", "open"],
      ["save", "save"],
    ],
    draw({ width, ruler }) {
      const versions = VERSIONS.map((version) => [
        span(
          ` ${version === merge.taken ? "✓" : " "} ${version.padEnd(5)}  ${sizeText(contents[version].length).padStart(7)}  `,
          version === merge.taken ? "merged" : undefined,
        ),
        quote(labels[version]),
      ]);
      const rows = [
        [],
        [span(" These files have no lines to merge. One of them is taken whole.")],
        [],
        ...versions,
      ];
      const state = merge.saved && merge.saved === merge.taken ? "" : " [unsaved]";
      return {
        title: ruler.fit([quote(` result: ${result.label}${state}`, "bar")], width, "bar"),
        rows: rows.map((row) => ruler.fit(row, width)),
        status: merge.taken ? `took the ${merge.taken}` : "1 conflict open",
      };
    },
    scroll: () => undefined,
    async mayClose() {
      return (
        merge.saved === merge.taken || saveOrDiscard({ text: `${result.label} is not saved.` }, save, ui)
      );
    },
  };
}
