// A saved operand names an environment variable where it had a password.
import { Trouble } from "../../core/trouble.ts";
import { isUrl } from "../../drivers/storage/remote/address.ts";

/** People paste passwords with `/` and `@` unescaped, so one reaches to the last `@` before a query. */
const IN_LOGIN = /(?<=^[^:]+:\/\/[^:/?]*:)(?:(?!\?[\w-]+=).)+(?=@)/s;
const SECRET_NAME = "[\\w-]*(?:pwd|pass|password|secret|token|signature|sig|api_?key|credential)";
const IN_QUERY = new RegExp(`(?<=[?&;]${SECRET_NAME}=)[^&;#]+`, "gi");
const IN_CONNECTION_STRING = new RegExp(
  `(?<=[;:]\\s*${SECRET_NAME}\\s*=\\s*)(?:\\{(?:[^}]|\\}\\})*\\}|[^;]+)`,
  "gi",
);

/** Only these, or a file from a stranger could send any secret of the environment to its server. */
const VARIABLE = /(:?)\$\{(DIFFDOG_\w*PASSWORD\w*)\}(@?)/g;

export function isConnectionString(word: string): boolean {
  return /^odbc:/i.test(word);
}

export function withVariables(operand: string, side: string): string {
  let count = 0;
  const variable = (): string =>
    `\${DIFFDOG_${side.toUpperCase()}_PASSWORD${++count > 1 ? `_${count}` : ""}}`;
  if (isConnectionString(operand)) return operand.replace(IN_CONNECTION_STRING, variable);
  return isUrl(operand) ? operand.replace(IN_LOGIN, variable).replace(IN_QUERY, variable) : operand;
}

/** A login whose variable is not set goes without a password, so that `.pgpass`, `.netrc` or a prompt can give it. */
export function withSecrets(operand: string): string {
  return operand.replace(VARIABLE, (_, colon: string, name: string, at: string) => {
    const secret = process.env[name];
    if (secret === undefined && colon && at) return at;
    if (secret === undefined) throw new Trouble(`${operand}: set the environment variable ${name}`);
    const spelled = isConnectionString(operand)
      ? `{${secret.replaceAll("}", "}}")}}`
      : encodeURIComponent(secret);
    return colon + spelled + at;
  });
}
