import { sqlite } from "../support/databases.ts";
import { schemaContract } from "./contract.ts";

schemaContract(sqlite);
