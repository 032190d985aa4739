import { walk } from "../package/element.ts";
import type { WordDocument } from "../read/document.ts";

/** Numbers for revisions, bookmarks, notes and drawings, none of which the document has. */
export class Ids {
  private readonly taken = new Set<string | undefined>();
  private readonly given = new Map<string, string>();
  private latest = 0;

  constructor({ textParts }: WordDocument) {
    for (const { original } of textParts) {
      walk(original, ({ name, attributes }) => {
        this.taken.add(name === "w:id" ? attributes["w:val"] : (attributes["w:id"] ?? attributes.id));
        return true;
      });
    }
  }

  next(): string {
    while (this.taken.has(String(++this.latest)));
    return String(this.latest);
  }

  /** The same new id whenever `key` is the same, as for the two ends of a range. */
  for(key: string): string {
    return this.given.get(key) ?? this.given.set(key, this.next()).get(key)!;
  }
}
