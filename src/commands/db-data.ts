import { type ComparedData, compareData, type Progress } from "../core/db/data/compare.ts";
import { comparisonOf } from "../core/db/data/report.ts";
import type { Scratch } from "../core/db/data/spool.ts";
import type { Database } from "../core/db/database.ts";
import type { Pair } from "../core/sides.ts";
import { Trouble } from "../core/trouble.ts";
import { counted, grouped } from "../core/wording.ts";
import { FileScratch } from "../drivers/database/scratch.ts";
import { withProgress } from "../drivers/terminal/progress.ts";
import { labelText } from "../reporters/frame.ts";
import { inSnapshots, labelsOf, targetOf, withSources } from "./db/sources.ts";
import type { Invocation, Status } from "./invocation.ts";
import { report } from "./output.ts";

const REDRAW_MILLISECONDS = 500;

export async function run(invocation: Invocation): Promise<Status> {
  const { options } = invocation;
  if (options.interactive) return (await import("./interactive/db-data.ts")).run(invocation);
  const side = targetOf(invocation);
  const needless = Object.entries({
    "--keep-going": options.dbKeepGoing,
    "--undo-script": options.undoScript,
    "--no-foreign-key-checks": !options.foreignKeyChecks,
  }).find(([, isGiven]) => isGiven && !side);
  if (needless) throw new Trouble(`${needless[0]} needs --merge left-to-right or right-to-left`);

  const scratch = new FileScratch();
  try {
    return await withSources(invocation, async (sources) => {
      const databases = await sources.openBoth();
      const labels = labelsOf(databases, invocation);
      const compare = (): Promise<ComparedData> => compareRows(databases, scratch, invocation);
      if (side)
        return (await import("./db/merge.ts")).merge(
          { sources, databases, labels, side, compare },
          invocation,
        );
      const data = await inSnapshots(databases, compare);
      // A pager may be open for long.
      await sources.close();
      return report(comparisonOf(data, labels, options), invocation);
    });
  } finally {
    scratch.close();
  }
}

export function compareRows(
  databases: Pair<Database>,
  scratch: Scratch,
  invocation: Invocation,
): Promise<ComparedData> {
  const { options, settings } = invocation;
  return withProgress(async (show) => {
    let latest: Progress | undefined;
    const onProgress = (progress = latest): void => {
      latest = progress;
      if (progress) show?.(() => progressText(progress));
    };
    // A server that is summing says nothing for a long time.
    const timer = show && setInterval(onProgress, REDRAW_MILLISECONDS);
    try {
      return await compareData(databases, {
        options,
        target: options.interactive ? "either" : targetOf(invocation),
        scratch,
        newScratch: () => new FileScratch(),
        loadXmlComparer: async () =>
          (await import("../core/db/data/values/xml.ts")).xmlComparer(options, settings.xml),
        onProgress,
      });
    } finally {
      clearInterval(timer);
    }
  });
}

function progressText({ tablesDone, tableCount, rowsRead, label }: Progress): string {
  return `Comparing table ${grouped(tablesDone + 1)} of ${grouped(tableCount)}, ${counted(rowsRead, "row")} fetched: ${labelText(label)}`;
}
