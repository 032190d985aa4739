import { columnsIn, type SchemaObject } from "../model.ts";
import type { Ddl } from "../write/ddl.ts";

const SUFFIXES: Partial<Record<string, string>> = {
  "primary-key": "pkey",
  unique: "key",
  "foreign-key": "fkey",
  check: "check",
};
/** Room for a number after a long name. */
const SPARE_BYTES = 4;

/** The names that are taken in the target. */
export class Names {
  private readonly holders: Map<string, SchemaObject>;
  private readonly coming: Set<string>;
  private readonly claimed = new Set<string>();

  /** `coming` may be made under their own names. */
  constructor(
    private readonly ddl: Ddl,
    coming: readonly SchemaObject[],
  ) {
    this.holders = new Map(ddl.graph.schema.objects.map((object) => [this.slotOf(object), object]));
    this.coming = new Set(coming.map((object) => this.slotOf(object)));
  }

  holderOf(object: SchemaObject): SchemaObject | undefined {
    return this.holders.get(this.slotOf(object));
  }

  /** The object's own name if that is free, or else that with a number. */
  claim(object: SchemaObject): string {
    const isFree = (name: string): boolean => {
      const slot = this.slotOf({ ...object, name });
      return (
        !this.holders.has(slot) && !this.claimed.has(slot) && (name === object.name || !this.coming.has(slot))
      );
    };
    const stem = this.shortened(object.name.replace(/\d+$/, ""));
    let name = Buffer.byteLength(object.name) > this.ddl.longestName ? stem : object.name;
    for (let number = 1; !isFree(name); number++) name = `${stem}${number}`;
    this.claimed.add(this.slotOf({ ...object, name }));
    return name;
  }

  /** For a part from another engine, where names may have been unique only within their table. */
  translated(part: SchemaObject): string {
    const name = part.madeUpName
      ? [
          part.table,
          ...(part.kind === "primary-key" ? [] : columnsIn(part)),
          SUFFIXES[part.kind] ?? "idx",
        ].join("_")
      : part.name;
    return this.claim({ ...part, name });
  }

  /** For an object that has to stand aside. */
  temporary(object: SchemaObject): string {
    return this.claim({ ...object, name: `diffdog_${object.name}` });
  }

  private shortened(name: string): string {
    const characters = Array.from(name);
    while (Buffer.byteLength(characters.join("")) > this.ddl.longestName - SPARE_BYTES) characters.pop();
    return characters.join("");
  }

  private slotOf(object: SchemaObject): string {
    const name = this.ddl.ignoresCaseOf(object) ? object.name.toLowerCase() : object.name;
    return [object.schema, this.ddl.namespaceOf(object), name, object.signature].join("\0");
  }
}
