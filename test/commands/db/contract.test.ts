import { mysql, postgres, sqlite } from "../../support/databases.ts";
import { dataContract } from "./contract.ts";

const computed = "twice INT GENERATED ALWAYS AS (n * 2) STORED";

dataContract(sqlite, { computed, identity: "id INTEGER PRIMARY KEY AUTOINCREMENT" });
dataContract(postgres, { computed, identity: "id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY" });
dataContract(mysql, { computed, identity: "id INT AUTO_INCREMENT PRIMARY KEY" });
