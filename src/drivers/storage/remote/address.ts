import { UTF8 } from "../../../core/text/codec.ts";
import { Trouble } from "../../../core/trouble.ts";

const PROTOCOLS = ["http:", "https:", "ftp:"];

export function isUrl(word: string): boolean {
  // Two letters at least, since `C://data` is a path.
  return /^[a-z][a-z\d+.-]+:\/\//i.test(word);
}

export function parseUrl(word: string): URL {
  const url = URL.canParse(word) ? new URL(word) : undefined;
  if (!url) throw new Trouble(`${withoutCredentials(word)}: not a valid URL`);
  if (!PROTOCOLS.includes(url.protocol))
    throw new Trouble(`${withoutCredentials(word)}: only http, https and ftp URLs can be read`);
  return url;
}

/** In a URL that does not parse, everything up to the last `@` might be a password. */
export function withoutCredentials(word: string): string {
  const credentials = isUrl(word) && URL.canParse(word) ? /(?<=\/\/)[^/?#]*@/ : /(?<=\/\/|^(?!.*\/\/)).*@/s;
  return word.replace(credentials, "");
}

/** Escapes stand for bytes, which need not be UTF-8. */
export function percentDecoded(text: string): string {
  const bytes = Buffer.from(text)
    .toString("latin1")
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return UTF8.decode(Buffer.from(bytes, "latin1"));
}

export function percentEncoded(path: string): string {
  return UTF8.encode(path)!
    .toString("latin1")
    .replace(/[^\w.~/-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`);
}
