import { accessSync, constants, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import type { Failures } from "../../core/dirs/apply.ts";
import type { Agreement } from "../../core/sync/memory.ts";
import { remember } from "../../core/sync/remember.ts";
import { type FilterRecord, parseState, type State, stateText } from "../../core/sync/state.ts";
import type { Sync } from "../../core/sync/sync.ts";
import { detectEncoding } from "../../core/text/encoding.ts";
import { Trouble } from "../../core/trouble.ts";
import { realPath } from "../../drivers/storage/local/paths.ts";
import { isAbsent, statOf } from "../../drivers/storage/local/read.ts";
import { writeFile } from "../../drivers/storage/local/write.ts";
import { attempt } from "../../drivers/system-error.ts";
import type { Invocation } from "../invocation.ts";
import type { Options } from "../options/table.ts";
import type { Roots } from "./roots.ts";

/** A little under the longest string that Node can hold. A larger state could not be read again. */
const MOST_BYTES = 500 * 2 ** 20;

export class StateFile {
  private constructor(
    private readonly path: string,
    private readonly now: Omit<State, "entries">,
    private readonly last: State | undefined,
    private readonly options: Options,
  ) {}

  static async read({ addresses }: Roots, invocation: Invocation): Promise<StateFile> {
    const path = invocation.options.syncState!;
    const last = isAbsent(path) ? undefined : await stateAt(path);
    if (last && !isDeepStrictEqual(last.roots, addresses))
      throw new Trouble(
        `${path}: is the state of other roots: ${last.roots.left} and ${last.roots.right}, in this order`,
      );
    return new StateFile(path, { roots: addresses, filter: filterOf(invocation) }, last, invocation.options);
  }

  /** None if entries paired otherwise then, since a path may now mean something else. */
  get agreements(): readonly Agreement[] {
    const { now, last } = this;
    const pairsAlike = ["followLinks", "ignorePathCase"].every(
      (key) => last?.filter[key] === now.filter[key],
    );
    return pairsAlike ? last!.entries : [];
  }

  /** A run that cannot be recorded is better not begun. */
  checkWritable(): void {
    attempt(this.path, () => {
      accessSync(dirname(realPath(this.path)), constants.W_OK);
    });
  }

  async save(sync: Sync, failures: Failures): Promise<void> {
    const hasNewFilter = !isDeepStrictEqual(this.last?.filter, this.now.filter);
    const entries = await remember(sync, failures, { ...this.options, hasNewFilter });
    const old = this.last?.entries;
    if (!hasNewFilter && old?.length === entries.length && entries.every((each, at) => each === old[at]))
      return;
    writeFile(this.path, this.limited(stateText({ ...this.now, entries })));
  }

  private *limited(pieces: Iterable<string>): Iterable<string> {
    let size = 0;
    for (const piece of pieces) {
      size += Buffer.byteLength(piece);
      if (size > MOST_BYTES) throw tooLarge(this.path);
      yield piece;
    }
  }
}

/** An empty file, as `mktemp` makes it, is no state yet. */
async function stateAt(path: string): Promise<State | undefined> {
  const stats = statOf(path);
  if (stats && !stats.isFile()) throw new Trouble(`${path}: not a state file of diffdog sync`);
  if (stats && stats.size > MOST_BYTES) throw tooLarge(path);
  const bytes = attempt(path, () => readFileSync(path));
  if (bytes.length === 0) return undefined;
  const { codec, markLength } = await detectEncoding(bytes, "UTF-8");
  return parseState(path, codec.decode(bytes.subarray(markLength)));
}

function tooLarge(path: string): Trouble {
  return new Trouble(`${path}: over the limit of 500 MiB for a state`);
}

function filterOf({ options, settings }: Invocation): FilterRecord {
  const { include, exclude, gitignore, recursive, followLinks, ignorePathCase } = options;
  const named = options.filter.map((name) => ({ name, rules: settings.filters.get(name) }));
  const filter = { include, exclude, gitignore, named, recursive, followLinks, ignorePathCase };
  // As it will be read again, with dates as text.
  return JSON.parse(JSON.stringify(filter)) as FilterRecord;
}
