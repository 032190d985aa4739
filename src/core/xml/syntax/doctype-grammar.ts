// The syntax of a document type declaration.
import { NAME, NAME_TOKEN, S } from "./characters.ts";
import { OverLimit } from "./errors.ts";

const LITERAL = `(?:"[^"]*"|'[^']*')`;
const PUBLIC_ID = `(?:"[-\\w \\r\\n'()+,./:=?;!*#@$%]*"|'[-\\w \\r\\n()+,./:=?;!*#@$%]*')`;
const EXTERNAL_ID = `(?:SYSTEM|PUBLIC${S}+(?<publicId>${PUBLIC_ID}))${S}+(?<system>${LITERAL})`;
const choiceOf = (item: string): string => `\\(${S}*${item}(?:${S}*\\|${S}*${item})*${S}*\\)`;
const ATTRIBUTE_TYPE = `CDATA|IDREFS?|ID|ENTITY|ENTITIES|NMTOKENS?|NOTATION${S}+${choiceOf(NAME)}|${choiceOf(NAME_TOKEN)}`;

/** The first `--` must end it. The look-ahead keeps the search from going on, and needs no stack. */
const COMMENT = "<!--(?=(?<comment>[^]*?--))\\k<comment>>";

const pattern = (source: string, flags = "y"): RegExp => new RegExp(source, `${flags}u`);

export const OPENING = pattern(`<!DOCTYPE${S}+${NAME}(?:${S}+${EXTERNAL_ID})?${S}*(?<subset>\\[)?`);
export const CLOSING = pattern(`\\]${S}*>`);
export const SKIPPED = pattern(
  `${S}+|${COMMENT}|<\\?(?![xX][mM][lL](?:${S}|\\?))(?![^ \\t\\r\\n?]*:)${NAME}(?:${S}[^]*?)??\\?>`,
);
export const PARAMETER_REFERENCE = pattern(`%(?<name>${NAME});`);
export const SECTION_START = pattern(`<!\\[(?<keyword>[^[]*)\\[`);
export const SECTION_END = pattern("\\]\\]>");
export const DECLARATION = pattern(`<!(?:ELEMENT|ATTLIST|ENTITY|NOTATION)(?:[^"'>]|${LITERAL})*>`);

export const ELEMENT = pattern(`^<!ELEMENT${S}+${NAME}${S}+(?<model>[^>]*)>$`, "");
const MIXED_MODEL = pattern(`^\\(${S}*#PCDATA(?:${S}*\\)\\*?|(?:${S}*\\|${S}*${NAME})+${S}*\\)\\*)$`, "");
export const ATTRIBUTE_LIST = pattern(`^<!ATTLIST${S}+(?<element>${NAME})(?<rules>[^]*)>$`, "");
export const ATTRIBUTE_RULE = pattern(
  `${S}+(${NAME})${S}+(${ATTRIBUTE_TYPE})${S}+(?:#REQUIRED|#IMPLIED|(?:#FIXED${S}+)?(${LITERAL}))`,
  "gy",
);
export const ENTITY = pattern(
  `^<!ENTITY${S}+(?<parameter>%${S}+)?(?<name>${NAME})${S}+(?:(?<value>${LITERAL})|${EXTERNAL_ID}(?:${S}+NDATA${S}+(?<notation>${NAME}))?)${S}*>$`,
  "",
);
export const NOTATION = pattern(
  `^<!NOTATION${S}+(?![^ \\t\\r\\n]*:)${NAME}${S}+(?:${EXTERNAL_ID}|PUBLIC${S}+${PUBLIC_ID})${S}*>$`,
  "",
);
const MODEL_TOKEN = pattern(`${S}*(?:[(|,]|(?:\\)|${NAME})[?*+]?)`, "gy");

const LONGEST_DOCTYPE = 1 << 26;
/** What can hide a bracket, and the brackets. */
const LANDMARK = /<!--|<\?|["'[\]>]/g;
const HIDES_UNTIL: Partial<Record<string, string>> = { "<!--": "-->", "<?": "?>", '"': '"', "'": "'" };

/** A text that begins at `start` and holds the whole DOCTYPE, without decoding all that follows it. */
export function doctypeAt(bytes: Buffer, start: number): string {
  for (let length = 1 << 12; length <= LONGEST_DOCTYPE; length *= 4) {
    const text = bytes.toString("utf8", start, start + length);
    if (start + length >= bytes.length || holdsWholeDoctype(text)) return text;
  }
  throw new OverLimit(start, "the DOCTYPE does not end within the limit of 64 MiB");
}

function holdsWholeDoctype(text: string): boolean {
  const landmarks = new RegExp(LANDMARK);
  let inSubset = false;
  for (let match; (match = landmarks.exec(text));) {
    const [landmark] = match;
    const terminator = HIDES_UNTIL[landmark];
    if (terminator) {
      const end = text.indexOf(terminator, landmarks.lastIndex);
      if (end < 0) return false;
      landmarks.lastIndex = end + terminator.length;
    } else if (landmark !== ">") inSubset = landmark === "[";
    else if (!inSubset) return true;
  }
  return false;
}

export function isContentModel(written: string): boolean {
  const model = written.slice(0, written.search(/(?<![ \t\r\n])[ \t\r\n]*$/));
  if (model === "EMPTY" || model === "ANY" || MIXED_MODEL.test(model)) return true;
  if (!model.startsWith("(") || model.replace(MODEL_TOKEN, "") !== "") return false;

  // For each open group, the separator that it has used so far.
  const separators: string[] = [];
  let afterItem = false;
  for (const [token] of model.matchAll(MODEL_TOKEN)) {
    const symbol = token.replace(/^[ \t\r\n]+/, "").charAt(0);
    if (afterItem !== "|,)".includes(symbol) || (afterItem && separators.length === 0)) return false;
    if (symbol === "(") separators.push("");
    else if (symbol === ")") separators.pop();
    else if (afterItem) {
      if (!["", symbol].includes(separators.pop()!)) return false;
      separators.push(symbol);
    }
    afterItem = !"(|,".includes(symbol);
  }
  return separators.length === 0;
}
