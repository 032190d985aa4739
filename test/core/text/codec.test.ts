import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { loadCodec } from "../../../src/core/text/codec.ts";
import { holds } from "../../support/property.ts";

test.each(["UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32BE", "windows-1252", "Shift_JIS", "EUC-JP", "GBK"])(
  "any bytes survive decoding and encoding as %s",
  async (name) => {
    const codec = await loadCodec(name);
    await holds(300, [fc.uint8Array({ maxLength: 24 })], (bytes) => {
      expect(codec.encode(codec.decode(Buffer.from(bytes)))?.toString("hex")).toBe(
        Buffer.from(bytes).toString("hex"),
      );
    });
  },
);

test("a character that the encoding lacks is refused, not replaced", async () => {
  const codec = await loadCodec("latin1");
  expect([codec.encode("é")?.toString("hex"), codec.encode("漢")]).toEqual(["e9", undefined]);
});
