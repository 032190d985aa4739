// The binary format of Word 97 to 2003, of which only the text can be read.
import WordExtractor from "word-extractor";
import { Trouble } from "../../core/trouble.ts";

export async function legacyText(name: string, bytes: Buffer, withComments: boolean): Promise<string> {
  const document = await new WordExtractor().extract(bytes).catch(() => {
    throw new Trouble(`${name}: truncated, damaged or older than Word 97: its text cannot be read`);
  });
  const exact = { filterUnicode: false };
  const texts = [
    document.getBody(exact),
    document.getTextboxes(exact),
    document.getFootnotes(exact),
    document.getEndnotes(exact),
    document.getHeaders(exact),
    withComments ? document.getAnnotations(exact) : "",
  ];
  return texts
    .filter((text) => text.trim())
    .map((text) => (text.endsWith("\n") ? text : `${text}\n`))
    .join("");
}
