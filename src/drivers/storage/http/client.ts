import { STATUS_CODES } from "node:http";
import { type Dispatcher, EnvHttpProxyAgent } from "undici";
import { isUrl } from "../remote/address.ts";
import type { Credentials } from "../remote/credentials.ts";
import { Refusal, type RemoteOptions } from "../remote/storage.ts";

export interface Request {
  method: "GET" | "PROPFIND";
  headers?: Record<string, string>;
  body?: string;
}

export type Reply = Dispatcher.ResponseData;

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 10;
const WORTH_RETRYING = [408, 429, 500, 502, 503, 504];

/** Sends requests through the proxy, follows redirects, and keeps the credentials to their own server. */
export class HttpClient {
  private agent: Dispatcher | undefined;
  /** Credentials that were not written in the URL go only to a server that asks for some. */
  private wasAsked: boolean;

  constructor(
    private readonly home: URL,
    private readonly credentials: Credentials | undefined,
    private readonly options: RemoteOptions,
  ) {
    this.wasAsked = home.username !== "";
  }

  async send(first: URL, request: Request): Promise<Reply> {
    let url = first;
    for (let redirects = 0; redirects <= MOST_REDIRECTS;) {
      const credentials = this.isHome(url) ? this.credentials : undefined;
      const sent = this.wasAsked ? credentials : undefined;
      const reply = await this.sendOnce(url, request, sent);
      const { location } = reply.headers;
      if (reply.statusCode === 401 && credentials && !sent) {
        this.wasAsked = true;
      } else if (REDIRECTS.includes(reply.statusCode) && typeof location === "string") {
        url = redirected(url, location);
        redirects++;
      } else {
        return reply;
      }
      await reply.body.dump();
    }
    throw new Refusal(`more than ${MOST_REDIRECTS} redirects`);
  }

  close(): void {
    void this.agent?.destroy();
    this.agent = undefined;
  }

  private isHome({ origin, host, protocol }: URL): boolean {
    return origin === this.home.origin || (protocol === "https:" && host === this.home.host);
  }

  private sendOnce(url: URL, { method, headers, body }: Request, credentials?: Credentials): Promise<Reply> {
    const secret =
      credentials && Buffer.from(`${credentials.user}:${credentials.password}`).toString("base64");
    this.agent ??= agentFor(this.options);
    return this.agent.request({
      origin: url.origin,
      path: url.pathname + url.search,
      method,
      body,
      headers: {
        "user-agent": "diffdog",
        "accept-encoding": "identity",
        ...headers,
        ...(secret && { authorization: `Basic ${secret}` }),
      },
    });
  }
}

export async function failureOf({ statusCode, body }: Reply): Promise<Error> {
  await body.dump();
  const status = `${statusCode} ${STATUS_CODES[statusCode] ?? ""}`.trim();
  return WORTH_RETRYING.includes(statusCode) ? new Error(status) : new Refusal(status);
}

function redirected(from: URL, location: string): URL {
  const url = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (url?.protocol === "https:" || url?.protocol === from.protocol) return url;
  throw new Refusal(
    `redirected to ${url ? `a URL with ${url.protocol}, which is not followed` : "an invalid URL"}`,
  );
}

function agentFor({ timeout, proxies }: RemoteOptions): Dispatcher {
  const milliseconds = timeout * 1000;
  return new EnvHttpProxyAgent({
    httpProxy: proxyUrl(fromEnvironment("http_proxy") ?? proxies.http),
    httpsProxy: proxyUrl(fromEnvironment("https_proxy") ?? proxies.https),
    noProxy: fromEnvironment("no_proxy") ?? proxies.except,
    // Many proxies allow a tunnel only to port 443.
    proxyTunnel: false,
    connect: { timeout: milliseconds },
    headersTimeout: milliseconds,
    bodyTimeout: milliseconds,
  });
}

function fromEnvironment(name: string): string | undefined {
  return [process.env[name], process.env[name.toUpperCase()]].find(Boolean);
}

function proxyUrl(written = ""): string {
  const url = written === "" || isUrl(written) ? written : `http://${written}`;
  // The address is not repeated, since it may hold a password.
  if (url !== "" && !URL.canParse(url)) throw new Refusal("the proxy's address is not a valid URL");
  return url;
}
