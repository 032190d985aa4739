import { factsOf, listDatabase, type Listing } from "../core/db/list.ts";
import type { Chunks } from "../drivers/descriptors.ts";
import { withSources } from "./db/sources.ts";
import { DONE, type Invocation, type Status } from "./invocation.ts";
import { emit, styleFor } from "./output.ts";

export async function run(invocation: Invocation): Promise<Status> {
  const { operands, options } = invocation;
  const [word = "", ...patterns] = operands;
  const listing = await withSources(invocation, async (sources) => {
    const database = await sources.open(word, undefined, { writable: false });
    return database.snapshot(() =>
      listDatabase(database, { ...options, table: [...options.table, ...patterns] }),
    );
  });
  const render = await rendererFor(invocation);
  await emit(() => render(listing), options);
  return DONE;
}

async function rendererFor(invocation: Invocation): Promise<(listing: Listing) => Chunks> {
  const { format } = invocation.options;
  if (format === "json" || format === "xml") {
    const { spellOut } = await (format === "json"
      ? import("../reporters/json.ts")
      : import("../reporters/xml.ts"));
    return (listing) => spellOut(factsOf(listing));
  }
  const { renderListing } = await import("../reporters/listing.ts");
  const { default: stringWidth } = await import("string-width");
  const { palette } = await styleFor(invocation);
  return (listing) => renderListing(listing, { palette, stringWidth, withColumns: format !== "summary" });
}
