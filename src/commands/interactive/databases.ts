// What `db-data` and `db-schema` share under `--interactive`.
import type { Side } from "../../core/sides.ts";
import { messageOf, Trouble } from "../../core/trouble.ts";
import { statOf } from "../../drivers/storage/local/read.ts";
import { databaseScreen } from "../../tui/db/screen.ts";
import { DatabaseSession, type DatabaseSubject } from "../../tui/db/session.ts";
import { filesOf, Sources } from "../db/sources.ts";
import { DONE, FOUND, type Invocation, type Status } from "../invocation.ts";
import type { IdRange } from "../options/groups/merge.ts";
import { scriptFiles } from "./scripts.ts";
import { LiveOptions } from "./toggles.ts";
import { type View, withView } from "./view.ts";

export interface Workshop {
  live: LiveOptions;
  view: View;
  /** No connection stays open while the user looks, to hold a lock or to time out. */
  connected<T>(use: (sources: Sources) => Promise<T>): Promise<T>;
  /** Lets the command for `--apply` run on the shell's screen, where what it prints remains. */
  applying(work: (sources: Sources) => Promise<Status>): Promise<boolean>;
}

type Own = Omit<DatabaseSubject, "files" | "refusal">;

export function showDatabases(
  invocation: Invocation,
  scriptName: string,
  ownOf: (workshop: Workshop) => Own,
): Promise<Status> {
  const { operands, options } = invocation;
  const show = async (view: View): Promise<Status> => {
    const sources = new Sources(invocation);
    /** Of the last run. */
    let trouble: string | undefined;
    const connected: Workshop["connected"] = (use) => use(sources).finally(() => sources.close());
    const applying: Workshop["applying"] = async (work) => {
      try {
        trouble = undefined;
        return (await view.outside(() => connected(work))) === DONE;
      } catch (error) {
        trouble = messageOf(error);
        throw error;
      }
    };
    const own = ownOf({
      live: new LiveOptions({ ...invocation, options: { ...options, output: undefined, pager: false } }),
      view,
      connected,
      applying,
    });
    const first = await own.compare();
    const subject: DatabaseSubject = {
      ...own,
      refusal: (side) => (options.readOnly.includes(side) ? `The ${side} side is read-only` : undefined),
      files: scriptFiles(
        scriptName,
        operands.flatMap((word) => (statOf(word)?.isFile() ? word : filesOf(sources.sourceOf(word)))),
        options,
      ),
    };
    const { compared } = await view.show((ui) => new DatabaseSession(subject, first, ui), databaseScreen);
    if (trouble !== undefined) throw new Trouble(trouble);
    return compared.items.every(({ type }) => type === "equal") ? DONE : FOUND;
  };
  return withView(invocation, show, ["output"]);
}

/** The invocation that `--merge` and `--only` would make of these ids, which are in ascending order. */
export function merging(
  invocation: Invocation,
  target: Side,
  ids: Iterable<number>,
  apply: boolean,
): Invocation {
  const only: IdRange[] = [];
  for (const id of ids) {
    const range = only.at(-1);
    if (range?.last === id - 1) range.last = id;
    else only.push({ first: id, last: id });
  }
  // Without a range, `--only` would choose everything.
  if (only.length === 0) throw new Trouble("Nothing is marked");
  const merge = target === "right" ? "left-to-right" : "right-to-left";
  return { ...invocation, options: { ...invocation.options, merge, only, apply } };
}
