import { ENGINES } from "../support/databases.ts";
import { schemaContract } from "./contract.ts";

for (const engine of ENGINES) schemaContract(engine);
