import { errorCode } from "../../system-error.ts";
import { percentEncoded } from "../remote/address.ts";
import type { Credentials } from "../remote/credentials.ts";
import {
  CUT_OFF,
  type Receiver,
  Refusal,
  type RemoteEntry,
  type RemoteOptions,
  type Server,
} from "../remote/storage.ts";
import { failureOf, HttpClient, type Reply } from "./client.ts";

const MULTI_STATUS = 207;
/** What a plain web server answers to a method that it does not know. */
const NOT_WEBDAV = [200, 400, 405, 501];
const LARGEST_LISTING = 64 * 2 ** 20;
const PROPERTIES =
  '<?xml version="1.0" encoding="utf-8"?><propfind xmlns="DAV:"><prop>' +
  "<resourcetype/><getcontentlength/><getlastmodified/></prop></propfind>";

/** Files from any web server, and directories from one that speaks WebDAV. */
export class HttpServer implements Server {
  readonly abilities = { links: false, modes: false, parallelReads: 6 };
  private readonly client: HttpClient;

  constructor(
    private readonly top: URL,
    credentials: Credentials | undefined,
    options: RemoteOptions,
  ) {
    this.client = new HttpClient(top, credentials, options);
  }

  async list(path: string): Promise<RemoteEntry[]> {
    const reply = await this.client.send(this.urlOf(path === "" ? "" : `${path}/`), {
      method: "PROPFIND",
      headers: { depth: "1", "content-type": "application/xml; charset=utf-8" },
      body: PROPERTIES,
    });
    if (reply.statusCode !== MULTI_STATUS) {
      const failure = await failureOf(reply);
      if (!NOT_WEBDAV.includes(reply.statusCode)) throw failure;
      throw new Refusal(
        'the server cannot list it, since it has no WebDAV; for one page, use "diffdog files"',
      );
    }
    const chunks: Buffer[] = [];
    let length = 0;
    await receive(reply, (chunk) => {
      if ((length += chunk.length) > LARGEST_LISTING)
        throw new Refusal("over the limit of 64 MiB for a listing");
      chunks.push(chunk);
    });
    return (await import("./multistatus.ts")).entriesIn(Buffer.concat(chunks).toString());
  }

  async download(path: string, receiver: Receiver): Promise<{ charset: string | undefined }> {
    const reply = await this.client.send(this.urlOf(path), { method: "GET" });
    if (reply.statusCode !== 200) throw await failureOf(reply);
    const { "content-length": length, "content-type": type } = reply.headers;
    // Should the size be refused, nobody reads the body, and its end must not be taken for a crash.
    reply.body.on("error", () => undefined);
    if (length !== undefined) receiver.expect(Number(length));
    await receive(reply, (chunk) => {
      receiver.take(chunk);
    });
    return { charset: /;\s*charset="?([^\s";]+)/i.exec(String(type))?.[1] };
  }

  close(): void {
    this.client.close();
  }

  private urlOf(path: string): URL {
    const url = new URL(this.top);
    if (path !== "") url.pathname = url.pathname.replace(/\/?$/, "/") + percentEncoded(path);
    return url;
  }
}

async function receive({ body }: Reply, take: (chunk: Buffer) => void): Promise<void> {
  try {
    for await (const chunk of body) take(chunk as Buffer);
  } catch (error) {
    throw /^UND_ERR_(SOCKET|RES_CONTENT_LENGTH)/.test(errorCode(error) ?? "") ? new Error(CUT_OFF) : error;
  }
}
