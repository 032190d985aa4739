import type { Input } from "../input.ts";
import { Trouble } from "../trouble.ts";
import { detectEncoding, fitsAnyCodePage } from "./encoding.ts";
import { Text } from "./text.ts";

const MOST_BYTES = 2 ** 30;

/** The whole content of one operand. */
export interface Content {
  name: string;
  bytes: Buffer;
}

/** Refuses at once if any of `inputs` is known to be too large, before the others are read. */
export async function readContents(inputs: readonly Input[]): Promise<Content[]> {
  const oversized = inputs.find(({ size = 0 }) => size > MOST_BYTES);
  return Promise.all((oversized ? [oversized] : inputs).map(readContent));
}

async function readContent(input: Input): Promise<Content> {
  const bytes = await input.whole(MOST_BYTES);
  if (!bytes) throw new Trouble(`${input.name}: over the limit of 1 GiB for text; use --mode binary`);
  return { name: input.name, bytes };
}

/** `fallbacks` has an encoding for each content that is not Unicode; its last one serves the rest. */
export async function toTexts(contents: readonly Content[], fallbacks: readonly string[]): Promise<Text[]> {
  const texts: Text[] = [];
  for (const [index, { name, bytes }] of contents.entries()) {
    texts.push(new Text(name, bytes, await detectEncoding(bytes, fallbacks[index] ?? fallbacks.at(-1)!)));
  }
  return texts.map((text) => reconciled(text, texts));
}

/** Counts plain ASCII as being in the legacy encoding of another text, so that this is no difference. */
function reconciled(text: Text, all: readonly Text[]): Text {
  const other = all.find(
    (each) =>
      each.codec.name !== text.codec.name &&
      each.codec.unitSize === 1 &&
      !fitsAnyCodePage(each.bytes, each.encoding),
  );
  if (!other || !fitsAnyCodePage(text.bytes, text.encoding)) return text;
  return new Text(text.name, text.bytes, { codec: other.codec, markLength: 0 }, text.starts);
}
