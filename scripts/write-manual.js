// Writes the files that are generated from the table of options.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import manual from "../dist/manual.cjs";

rmSync("man", { recursive: true, force: true });
mkdirSync("man");
const pages = manual.manualPages();
for (const [name, text] of pages) writeFileSync(`man/${name}`, text);
