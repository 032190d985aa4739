// From operands to open databases.
import { dirname } from "node:path";
import type { Database } from "../../core/db/database.ts";
import { mapPair, mapPairInTurn, type Pair, pairOf, type Side } from "../../core/sides.ts";
import { Trouble } from "../../core/trouble.ts";
import { openDatabase } from "../../drivers/database/open.ts";
import { parseSource, type Source } from "../../drivers/database/source.ts";
import { statOf } from "../../drivers/storage/local/read.ts";
import { labelText } from "../../reporters/frame.ts";
import { suggestion } from "../help/suggest.ts";
import type { Invocation } from "../invocation.ts";
import { refuseOverwriting } from "../output.ts";

/** Opens databases, and closes them all at the end. */
export class Sources {
  private readonly opened: Database[] = [];
  /** What was typed, for a source that is opened again. */
  private readonly passwords = new Map<string, string | undefined>();

  constructor(private readonly invocation: Invocation) {}

  /** `side` chooses the variable that may hold the password. */
  async open(word: string, side: Side | undefined, { writable }: { writable: boolean }): Promise<Database> {
    const source = this.sourceOf(word);
    refuseOverwriting(filesOf(source), this.invocation.options);
    const variables = [
      side && `DIFFDOG_${side.toUpperCase()}_PASSWORD`,
      source.label.startsWith("@") && `DIFFDOG_PASSWORD_${word.slice(1).toUpperCase().replace(/\W/g, "_")}`,
    ];
    const database = await openDatabase(source, {
      writable,
      password:
        this.passwords.get(word) ??
        variables.map((name) => (name ? process.env[name] : undefined)).find(Boolean),
      askPassword: async () => {
        const { askSecret } = await import("../../drivers/terminal/prompt.ts");
        return this.passwords
          .set(word, await askSecret(`Password for ${labelText(source.label)}: `))
          .get(word);
      },
    });
    this.opened.push(database);
    return database;
  }

  /** Both operands. Only the side that `--merge` and `--apply` name can be written. */
  openBoth(invocation = this.invocation): Promise<Pair<Database>> {
    const { operands, options } = invocation;
    const target = targetOf(invocation);
    return mapPairInTurn(pairOf(operands), async (word, side) => {
      const database = await this.open(word, side, { writable: options.apply && side === target });
      if (side === target && (options.readOnly.includes(side) || database.abilities.readOnly))
        throw new Trouble(
          `${database.label}: the ${side} side is read-only, so nothing can be merged onto it`,
        );
      return database;
    });
  }

  sourceOf(word: string): Source {
    if (!word.startsWith("@") || (statOf(word) && !this.invocation.settings.sources.has(word.slice(1))))
      return parseSource(word);
    const { sources } = this.invocation.settings;
    const named = sources.get(word.slice(1));
    const known = [...sources.keys()].map((name) => `@${name}`);
    if (!named) throw new Trouble(`${word}: the settings have no such source${suggestion(word, known)}`);
    return { ...parseSource(named.source, dirname(named.file)), label: word };
  }

  async close(): Promise<void> {
    await Promise.all(
      this.opened
        .splice(0)
        .reverse()
        .map((database) => database.close()),
    );
  }
}

export async function withSources<T>(
  invocation: Invocation,
  use: (sources: Sources) => Promise<T>,
): Promise<T> {
  const sources = new Sources(invocation);
  try {
    return await use(sources);
  } finally {
    await sources.close();
  }
}

/** The files that no output may replace. */
export function filesOf({ engine, address: { database } }: Source): string[] {
  return engine.form === "file" ? [database, `${database}-wal`, `${database}-journal`] : [];
}

/** The side that `--merge` changes. Refuses the flags that need one if there is none. */
export function targetOf({ options }: Invocation): Side | undefined {
  if (options.merge) return options.merge === "left-to-right" ? "right" : "left";
  if (!options.apply && options.only.length === 0) return undefined;
  throw new Trouble(`${options.apply ? "--apply" : "--only"} needs --merge left-to-right or right-to-left`);
}

export function labelsOf(databases: Pair<{ label: string }>, { options }: Invocation): Pair<string> {
  if (options.label.length > 2) throw new Trouble("--label: there are more labels than operands");
  const given = {
    left: options.leftLabel ?? options.label[0],
    right: options.rightLabel ?? options.label[1],
  };
  return mapPair(databases, ({ label }, side) => given[side] ?? label);
}

/** Runs `work` while each side is in its snapshot. */
export function inSnapshots<T>({ left, right }: Pair<Database>, work: () => Promise<T>): Promise<T> {
  return left.snapshot(() => right.snapshot(work));
}
