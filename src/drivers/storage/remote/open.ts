import { parseUrl, withoutCredentials } from "./address.ts";
import { credentialsFor } from "./credentials.ts";
import { type RemoteOptions, RemoteStorage } from "./storage.ts";

/** The storage whose top is what `word` names, be that a directory or a file. Nothing is sent yet. */
export async function openRemote(word: string, options: RemoteOptions): Promise<RemoteStorage> {
  const url = parseUrl(word);
  const credentials = credentialsFor(url);
  const Server =
    url.protocol === "ftp:"
      ? (await import("../ftp/server.ts")).FtpServer
      : (await import("../http/server.ts")).HttpServer;
  return new RemoteStorage(withoutCredentials(word), new Server(url, credentials, options), options);
}
