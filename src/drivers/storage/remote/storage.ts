// What WebDAV and FTP have in common: listings that carry the details, downloads, and trying again.
import { setTimeout as sleep } from "node:timers/promises";
import { streamOfChunks } from "../../../core/dirs/content.ts";
import {
  type Abilities,
  type Details,
  type Listed,
  splitPath,
  type Storage,
} from "../../../core/dirs/storage.ts";
import type { ByteStream } from "../../../core/input.ts";
import { messageOf, Trouble } from "../../../core/trouble.ts";
import { errorCode } from "../../system-error.ts";
import { SeekableFile } from "../local/seekable.ts";

export interface RemoteOptions {
  /** In seconds without an answer. */
  timeout: number;
  retries: number;
  proxies: { http?: string | undefined; https?: string | undefined; except?: string | undefined };
}

export type RemoteEntry = Listed & Details;

/** A protocol. It throws `Refusal` where trying again is of no use. */
export interface Server {
  readonly abilities: Abilities;
  list(path: string): Promise<RemoteEntry[]>;
  download(path: string, receiver: Receiver): Promise<{ charset?: string | undefined }>;
  close(): void;
}

export interface Receiver {
  /** The size that the server announces. */
  expect(size: number): void;
  take(chunk: Buffer): void;
}

/** The message is the cause alone. */
export class Refusal extends Error {}

export const CUT_OFF = "the transfer was cut off";

const LARGEST_DOWNLOAD = 16 * 2 ** 30;
const FIRST_PAUSE = 250;
const LONGEST_PAUSE = 8000;

const CAUSES: Partial<Record<string, string>> = {
  ECONNREFUSED: "connection refused",
  ECONNRESET: CUT_OFF,
  EPIPE: CUT_OFF,
  ENOTFOUND: "no such host",
  EAI_AGAIN: "the host's name could not be looked up",
};

export class RemoteStorage implements Storage {
  readonly abilities: Abilities;
  private readonly listings = new Map<string, ReadonlyMap<string, RemoteEntry>>();

  /** `name` is the URL without its credentials. */
  constructor(
    private readonly name: string,
    private readonly server: Server,
    private readonly options: RemoteOptions,
  ) {
    this.abilities = server.abilities;
  }

  nameOf(path: string): string {
    return path === "" ? this.name : `${this.name.replace(/\/?([?#].*)?$/s, "")}/${path}`;
  }

  async list(path: string): Promise<Listed[]> {
    const entries = await this.persist(path, () => this.server.list(path));
    const byName = new Map(entries.map((entry) => [entry.name, entry]));
    // Such a name would lead a copy out of its target.
    const stray = entries.find(({ name }) => /^\.{0,2}$|[/\0]/.test(name));
    if (stray)
      throw new Trouble(`${this.nameOf(path)}: the server lists the impossible name "${stray.name}"`);
    if (byName.size < entries.length)
      throw new Trouble(`${this.nameOf(path)}: the server lists a name twice`);
    this.listings.set(path, byName);
    return entries.map(({ name, kind }) => ({ name, kind }));
  }

  /** As the latest listing of its directory had it. */
  async stat(path: string): Promise<Details | undefined> {
    const [directory, name] = splitPath(path);
    if (!this.listings.has(directory)) {
      if (directory !== "" && (await this.stat(directory))?.kind !== "directory") return undefined;
      await this.list(directory);
    }
    if (path === "") return { kind: "directory" };
    const entry = this.listings.get(directory)!.get(name);
    return (
      entry && { kind: entry.kind, size: entry.size, modified: entry.modified, linkTarget: entry.linkTarget }
    );
  }

  /** The file is fetched whole first, so that no reader ever takes a part for all of it. */
  open(path: string): Promise<ByteStream> {
    return this.persist(path, async () => {
      const file = SeekableFile.temporary();
      try {
        const { charset } = await this.download(path, file);
        const stream = streamOfChunks(file.chunks(), file.size);
        return { ...stream, charset, close: file.close.bind(file) };
      } catch (error) {
        file.close();
        throw error;
      }
    });
  }

  close(): void {
    this.server.close();
  }

  private async download(path: string, file: SeekableFile): Promise<{ charset?: string | undefined }> {
    const [directory, name] = splitPath(path);
    let expected = this.listings.get(directory)?.get(name)?.size;
    const refuseOversized = (size: number): void => {
      if (size > LARGEST_DOWNLOAD) throw new Refusal("over the limit of 16 GiB for a download");
    };
    const reply = await this.server.download(path, {
      expect(size) {
        refuseOversized((expected = size));
      },
      take(chunk) {
        refuseOversized(file.size + chunk.length);
        file.append(chunk);
      },
    });
    if (file.size < (expected ?? 0)) throw new Error(CUT_OFF);
    return reply;
  }

  private async persist<T>(path: string, action: () => Promise<T>): Promise<T> {
    for (let failures = 0; ; failures++) {
      try {
        return await action();
      } catch (error) {
        if (error instanceof Trouble) throw error;
        if (error instanceof Refusal || failures >= this.options.retries)
          throw new Trouble(`${this.nameOf(path)}: ${this.causeOf(error)}`, { cause: error });
      }
      await sleep(Math.min(FIRST_PAUSE * 2 ** failures, LONGEST_PAUSE));
    }
  }

  private causeOf(error: unknown): string {
    const code = errorCode(error) ?? "";
    const message = messageOf(error);
    if (/TIMEOUT|TIMEDOUT/.test(code) || message.startsWith("Timeout"))
      return `no answer within ${this.options.timeout} s`;
    return CAUSES[code] ?? message.split("\n")[0]!.trim();
  }
}
