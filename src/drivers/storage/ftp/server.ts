import { Writable } from "node:stream";
import { Client, type FileInfo, FTPError, parseList } from "basic-ftp";
import { UTF8 } from "../../../core/text/codec.ts";
import { percentDecoded } from "../remote/address.ts";
import type { Credentials } from "../remote/credentials.ts";
import {
  type Receiver,
  Refusal,
  type RemoteEntry,
  type RemoteOptions,
  type Server,
} from "../remote/storage.ts";

const ANONYMOUS = { user: "anonymous", password: "guest" };
const FIRST_PERMANENT_CODE = 500;
const NOT_LOGGED_IN = 530;
/** Lines of a listing that are no entries: the sum of blocks, and the directory and its parent. */
const NO_ENTRY = /^\s*$|^total \d|\s\.\.?$|type=[cp]dir;/i;

interface Session {
  client: Client;
  /** The directory after logging in, from which a URL's path counts. */
  home: string;
}

export class FtpServer implements Server {
  readonly abilities = { links: false, modes: false, parallelReads: 1 };
  private session: Session | undefined;
  private lastTask: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly top: URL,
    private readonly credentials: Credentials | undefined,
    private readonly options: RemoteOptions,
  ) {}

  list(path: string): Promise<RemoteEntry[]> {
    return this.inTurn(path, async (client, located) => {
      // Many servers list a missing directory as an empty one, but none changes into it.
      await client.cd(located);
      const entries: RemoteEntry[] = [];
      for (const info of await client.list()) entries.push(await entryOf(info, client));
      return entries;
    });
  }

  download(path: string, receiver: Receiver): Promise<{ charset?: undefined }> {
    return this.inTurn(path, async (client, located) => {
      const size = await ifOffered(client.size(located));
      if (size !== undefined) receiver.expect(size);
      let failure: Error | undefined;
      const sink = new Writable({
        write(chunk: Buffer, _, done) {
          try {
            receiver.take(chunk);
          } catch (error) {
            failure = error as Error;
          }
          done(failure);
        },
      });
      await client.downloadTo(sink, located).catch((error: unknown) => {
        throw failure ?? error;
      });
      return {};
    });
  }

  close(): void {
    this.session?.client.close();
    this.session = undefined;
  }

  /** One connection does one thing at a time. */
  private inTurn<T>(path: string, task: (client: Client, located: string) => Promise<T>): Promise<T> {
    const result = this.lastTask.then(async () => {
      const relative = [percentDecoded(this.top.pathname.slice(1)), path].filter(Boolean).join("/");
      if (/[\r\n\0]/.test(relative)) throw new Refusal("FTP cannot name a path with a line break");
      try {
        if (this.session?.client.closed !== false) this.session = await this.connect();
        const { client, home } = this.session;
        const absolute = relative.startsWith("/") ? onWire(relative) : `${home}/${onWire(relative)}`;
        return await task(client, absolute.replace(/\/+/g, "/"));
      } catch (error) {
        if (error instanceof FTPError && error.code >= FIRST_PERMANENT_CODE)
          throw new Refusal(offWire(error.message));
        this.close();
        throw error;
      }
    });
    this.lastTask = result.catch(() => undefined);
    return result;
  }

  private async connect(): Promise<Session> {
    const { user, password } = this.credentials ?? ANONYMOUS;
    if (/[\r\n\0]/.test(user + password)) throw new Refusal("the user or the password has a line break");
    const client = new Client(this.options.timeout * 1000);
    client.ftp.encoding = "latin1";
    client.parseList = parseWholeList;
    try {
      const host = this.top.hostname.replace(/^\[|\]$/g, "");
      await client.access({
        host,
        port: Number(this.top.port || 21),
        user: onWire(user),
        password: onWire(password),
      });
      return { client, home: await client.pwd() };
    } catch (error) {
      client.close();
      // The server's own words may repeat what it was sent.
      throw error instanceof FTPError && error.code === NOT_LOGGED_IN
        ? new Refusal("530 Login refused")
        : error;
    }
  }
}

/** Names are bytes, so the connection speaks Latin-1, in which each byte is a character. */
function onWire(text: string): string {
  return UTF8.encode(text)!.toString("latin1");
}

function offWire(text: string): string {
  return UTF8.decode(Buffer.from(text, "latin1"));
}

/** The package passes over a line that it cannot read, and that entry would seem to be missing. */
function parseWholeList(listing: string): FileInfo[] {
  const entries = parseList(listing);
  if (entries.length < listing.split(/\r?\n/).filter((line) => !NO_ENTRY.test(line)).length)
    throw new Refusal("the server's listing has a line that cannot be read");
  return entries;
}

async function entryOf(info: FileInfo, client: Client): Promise<RemoteEntry> {
  const name = offWire(info.name);
  if (info.isDirectory) return { name, kind: "directory" };
  if (info.isSymbolicLink) return { name, kind: "link", linkTarget: info.link && offWire(info.link) };
  // An old-style listing has the time only to the minute, and in the server's zone.
  const time = info.modifiedAt ?? (await ifOffered(client.lastMod(info.name)));
  const modified = time && !Number.isNaN(time.getTime()) ? time.getTime() : undefined;
  return { name, kind: "file", size: info.size, modified };
}

/** Nothing if the server declines the command. */
function ifOffered<T>(answer: Promise<T>): Promise<T | undefined> {
  return answer.catch((error: unknown) => {
    if (error instanceof FTPError) return undefined;
    throw error;
  });
}
