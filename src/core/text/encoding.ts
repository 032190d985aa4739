import { isAscii, isUtf8 } from "node:buffer";
import { type Codec, loadCodec, UTF8 } from "./codec.ts";

export interface Encoding {
  codec: Codec;
  /** The length of the byte-order mark; zero without one. */
  markLength: number;
}

/** UTF-32LE comes before UTF-16LE, whose mark it begins with. */
const MARKS = [
  { name: "UTF-8", bytes: Buffer.of(0xef, 0xbb, 0xbf) },
  { name: "UTF-32LE", bytes: Buffer.of(0xff, 0xfe, 0, 0) },
  { name: "UTF-32BE", bytes: Buffer.of(0, 0, 0xfe, 0xff) },
  { name: "UTF-16LE", bytes: Buffer.of(0xff, 0xfe) },
  { name: "UTF-16BE", bytes: Buffer.of(0xfe, 0xff) },
];

const SAMPLE_LENGTH = 8000;

/** The encoding that the first bytes give away: by a byte-order mark, or by the zeros of UTF-16. */
export async function evidentEncoding(bytes: Buffer): Promise<Encoding | undefined> {
  const mark = MARKS.find((each) => each.bytes.equals(bytes.subarray(0, each.bytes.length)));
  const name = mark?.name ?? unmarkedUtf16(bytes.subarray(0, SAMPLE_LENGTH));
  return name === undefined
    ? undefined
    : { codec: await loadCodec(name), markLength: mark?.bytes.length ?? 0 };
}

/** Takes `bytes` as Unicode where they say or look so, and else as `fallback`. */
export async function detectEncoding(bytes: Buffer, fallback: string): Promise<Encoding> {
  const evident = await evidentEncoding(bytes);
  if (evident) return evident;
  // UTF-16 that does not look it, such as Chinese without a mark, can be valid UTF-8 by chance.
  const wideWasAskedFor = /^(utf-?(16|32)|ucs)/i.test(fallback);
  const isUnicode = !wideWasAskedFor && (isAscii(bytes) || isUtf8(bytes) || isDamagedUtf8(bytes));
  return { codec: isUnicode ? UTF8 : await loadCodec(fallback), markLength: 0 };
}

/** Text has no zero characters, in whatever encoding. */
export async function looksBinary(head: Buffer): Promise<boolean> {
  if (!head.includes(0)) return false;
  const evident = await evidentEncoding(head);
  if (!evident) return true;
  const { codec } = evident;
  return codec.decode(head.subarray(0, head.length - (head.length % codec.unitSize))).includes("\0");
}

/** Plain ASCII is as much in any legacy encoding as it is in UTF-8. */
export function fitsAnyCodePage(bytes: Buffer, { codec }: Encoding): boolean {
  return codec.unitSize === 1 && isAscii(bytes);
}

export function describeEncoding({ codec, markLength }: Encoding): string {
  return markLength > 0 ? `${codec.name} with a byte-order mark` : codec.name;
}

/** In UTF-16, ASCII characters are a byte and a zero. Binary data has control characters beside its zeros. */
function unmarkedUtf16(sample: Buffer): string | undefined {
  if (sample.length % 2 === 1 || sample.length < 4 || !sample.includes(0)) return undefined;
  const isText = (unitAt: (offset: number) => number): boolean => {
    let ascii = 0;
    for (let offset = 0; offset < sample.length; offset += 2) {
      const unit = unitAt(offset);
      if (unit < 0x20 && (unit < 0x09 || unit > 0x0d)) return false;
      if (unit < 0x7f) ascii++;
    }
    return ascii > sample.length / 4;
  };
  if (isText((offset) => sample.readUInt16LE(offset))) return "UTF-16LE";
  return isText((offset) => sample.readUInt16BE(offset)) ? "UTF-16BE" : undefined;
}

/** Legacy East Asian text forms a valid sequence by chance about once per two invalid bytes. */
function isDamagedUtf8(bytes: Buffer): boolean {
  let valid = 0;
  let invalid = 0;
  for (let at = 0; at < bytes.length && valid + invalid < SAMPLE_LENGTH; at++) {
    const lead = bytes[at]!;
    if (lead < 0x80) continue;
    const length = Math.clz32(~(lead << 24));
    if (isUtf8(bytes.subarray(at, at + length))) {
      valid++;
      at += length - 1;
    } else {
      invalid++;
    }
  }
  return valid >= invalid;
}
