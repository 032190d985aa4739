import { type Codec, loadCodec, UTF8 } from "../core/text/codec.ts";
import type { Invocation } from "./invocation.ts";
import type { Mode } from "./modes/choose.ts";
import type { FileOperand } from "./operands.ts";

/** A mode for which the encodings that servers declared stand in for `--encoding`, unless that is given. */
export function withCharsets(mode: Mode): Mode {
  return {
    compare: async (operands, invocation) => mode.compare(operands, await informed(invocation, operands)),
    merge: async (operands, invocation, markers) =>
      mode.merge(operands, await informed(invocation, operands), markers),
  };
}

export async function informed(
  invocation: Invocation,
  operands: readonly FileOperand[],
): Promise<Invocation> {
  const { options, settings } = invocation;
  const codecs = await Promise.all(operands.map(({ input }) => declaredCodec(input.charset)));
  if (options.encoding.length > 0 || !codecs.some(Boolean)) return invocation;
  // A local copy has no one to declare its code page, and the same bytes must not differ for that.
  const shared = codecs.find((codec) => codec?.unitSize === 1)?.name ?? settings.fallbackEncoding;
  return { ...invocation, options: { ...options, encoding: codecs.map((codec) => codec?.name ?? shared) } };
}

/** Servers say UTF-8 of any file. Where that is true, it shows in the bytes. */
async function declaredCodec(charset: string | undefined): Promise<Codec | undefined> {
  const codec = charset === undefined ? undefined : await loadCodec(charset).catch(() => undefined);
  return codec === UTF8 ? undefined : codec;
}
