// MySQL and MariaDB are one engine here, but print some things differently, and each has things of its own.
import { portableExpression } from "../../../../core/db/schema/across/expressions.ts";
import { Untranslatable } from "../../../../core/db/schema/across/translate.ts";
import { type Column, isDefined, type SchemaObject, withActionAs } from "../../../../core/db/schema/model.ts";
import { tokensOf } from "../../../../core/db/schema/tokens.ts";
import { MysqlDialect } from "../dialect.ts";
import { LEXICON } from "./reading.ts";

const dialect = new MysqlDialect("");

/** The collations and the types that a product lacks. */
const LACKING = {
  mariadb: { collation: /_0900_/, type: /^$/ },
  mysql: { collation: /_uca1400_|_nopad_/, type: /^(uuid|inet[46])$/ },
};

/** The same for two objects that differ only in how the two servers print them. */
export function inCommonForm(object: SchemaObject): SchemaObject {
  const plain = withoutMariadbHabits(object);
  if (plain.kind === "check") return { ...plain, expression: commonSql(plain.expression) };
  if (plain.kind !== "column") return plain;
  const { properties, computed } = plain;
  const onUpdate = properties?.["on update"];
  return {
    ...plain,
    default: plain.default && commonSql(plain.default),
    computed: computed && commonSql(computed),
    properties: { ...properties, "on update": onUpdate && commonSql(onUpdate) },
  };
}

/** An object of the other product, as `product` takes it. */
export function fromKin(object: SchemaObject, product: keyof typeof LACKING): SchemaObject {
  const collation = object.kind === "column" ? object.collation : object.properties?.collation;
  if (LACKING[product].collation.test(collation ?? ""))
    throw new Untranslatable(`${product} has no collation ${collation!}`);
  if (object.kind === "column" && LACKING[product].type.test(object.type))
    throw new Untranslatable(`${product} has no type like ${object.type}`);
  if (product === "mariadb" && object.properties?.["not enforced"])
    throw new Untranslatable("mariadb enforces every check");
  if (product === "mysql" && object.properties?.["system versioning"])
    throw new Untranslatable("mysql has no system versioning");

  const plain = withoutMariadbHabits(object);
  if (isDefined(plain)) return { ...plain, session: undefined };
  if (plain.kind === "check" && product === "mysql")
    return { ...plain, column: undefined, name: plain.madeUpName ? `${plain.table}_chk_1` : plain.name };
  const isCall = plain.kind === "column" && /^(?!current_timestamp\()\w+\(/i.test(plain.default ?? "");
  // MySQL wants any other function in parentheses.
  return isCall ? { ...plain, default: `(${plain.default!})` } : plain;
}

function withoutMariadbHabits(object: SchemaObject): SchemaObject {
  if (object.kind === "column") return { ...object, ...typeOf(object) };
  if (object.kind === "foreign-key") return withActionAs(object, "restrict", "no action");
  // It only concerns GRANT, and MySQL refuses it.
  const mode = object.properties?.["sql mode"]?.split(",").filter((flag) => flag !== "NO_AUTO_CREATE_USER");
  return mode ? { ...object, properties: { ...object.properties, "sql mode": mode.join() } } : object;
}

function typeOf({ type, portable, collation }: Column): Pick<Column, "type" | "collation"> {
  if (portable === "json") return { type: "json", collation: undefined };
  return { type: type === "year(4)" ? "year" : type, collation };
}

function commonSql(sql: string): string {
  const common = portableExpression(tokensOf(sql, LEXICON), {
    column: (token) => (token.type === "name" ? token.text : undefined),
    text: (text) => dialect.text(text),
    truth: (value) => (value ? "1" : "0"),
  });
  return common ?? sql;
}
