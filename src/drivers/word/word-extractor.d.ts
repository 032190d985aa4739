// The published types lack `filterUnicode`, without which curly and straight quotes would be equal.
declare module "word-extractor" {
  type Getter = `get${"Body" | "Footnotes" | "Endnotes" | "Headers" | "Textboxes" | "Annotations"}`;

  export default class WordExtractor {
    extract(source: Buffer): Promise<Record<Getter, (options: { filterUnicode: boolean }) => string>>;
  }
}
