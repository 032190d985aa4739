import { writeFileSync } from "node:fs";
import manual from "../dist/manual.cjs";

writeFileSync("man/diffdog.1", manual.manualPage());
