// The answer to PROPFIND, as RFC 4918 defines it.
import { XMLParser } from "fast-xml-parser";
import { splitPath } from "../../../core/dirs/storage.ts";
import { percentDecoded } from "../remote/address.ts";
import { Refusal, type RemoteEntry } from "../remote/storage.ts";

interface Multistatus {
  multistatus?: { response?: Response[] };
}

interface Response {
  href?: unknown;
  propstat?: { status?: unknown; prop?: Properties }[];
}

interface Properties {
  resourcetype?: { collection?: unknown };
  getcontentlength?: unknown;
  getlastmodified?: unknown;
}

const parser = new XMLParser({
  removeNSPrefix: true,
  parseTagValue: false,
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- the one switch for references like &#38;
  htmlEntities: true,
  isArray: (name) => name === "response" || name === "propstat",
});

/** What the listed directory holds. */
export function entriesIn(xml: string): RemoteEntry[] {
  // The parser alone would take a listing that is cut off for a short one.
  if (xml.includes("<!DOCTYPE") || !/<\/([^\s<>:]+:)?multistatus\s*>\s*$/.test(xml))
    throw new Error("the server's listing is cut off or malformed");
  const responses = (parser.parse(xml) as Multistatus).multistatus?.response ?? [];
  // Behind a proxy the server's paths may begin otherwise than ours, so the shortest is the directory's own.
  const [own, ...others] = responses
    .map((response) => ({ path: pathOf(response), response }))
    .sort((a, b) => a.path.length - b.path.length);
  if (!own) throw new Refusal("the server's listing lacks the directory itself");
  if (entryOf("", own.response).kind !== "directory") throw new Refusal("not a directory");
  return others.map(({ path, response }) => {
    const [directory, name] = splitPath(path);
    if (directory !== own.path)
      throw new Refusal(`the server lists "${path}", which is not in the directory`);
    return entryOf(name, response);
  });
}

function pathOf({ href }: Response): string {
  return percentDecoded(textOf(href).replace(/^https?:\/\/[^/]*/i, ""))
    .replace(/\/+/g, "/")
    .replace(/\/$/, "");
}

function entryOf(name: string, { href, propstat = [] }: Response): RemoteEntry {
  const found = propstat.filter(({ status }) => /\s2\d\d\b/.test(textOf(status)));
  const properties = found.reduce<Properties>((all, { prop }) => ({ ...all, ...prop }), {});
  const isDirectory = properties.resourcetype?.collection !== undefined || textOf(href).endsWith("/");
  const size = textOf(properties.getcontentlength);
  const modified = Date.parse(textOf(properties.getlastmodified));
  return {
    name,
    kind: isDirectory ? "directory" : "file",
    size: /^\d+$/.test(size) ? Number(size) : undefined,
    modified: Number.isNaN(modified) ? undefined : modified,
  };
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value : "";
}
