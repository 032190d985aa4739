import { isCharacter, NAME, withLineFeeds } from "./characters.ts";

export const PREDEFINED: ReadonlyMap<string, string> = new Map(
  Object.entries({ lt: "<", gt: ">", amp: "&", apos: "'", quot: '"' }),
);

/** In a decoded value, a reference that was left as written begins with this, which no XML text has. */
export const UNRESOLVED_REFERENCE = "\uffff";

export const BARE_AMPERSAND = '"&" must begin a reference; write "&amp;"';

const REFERENCE_BODY = new RegExp(`^(?:#[0-9]+|#x[0-9a-fA-F]+|${NAME})$`, "u");

/** What is wrong with `&body;` in itself, if anything. */
export function referenceFault(body: string): string | undefined {
  if (!REFERENCE_BODY.test(body)) return BARE_AMPERSAND;
  return body.startsWith("#") && !isCharacter(codeOf(body))
    ? `&${body}; is not a character that XML allows`
    : undefined;
}

export function characterOf(body: string): string | undefined {
  return body.startsWith("#") ? String.fromCodePoint(codeOf(body)) : PREDEFINED.get(body);
}

function codeOf(body: string): number {
  return Number(`0${body.slice(1)}`);
}

/** Gives an entity's replacement text, or nothing to leave the reference as written. */
export type EntityResolver = (name: string) => string | undefined;

export function decodeText(raw: string, resolve?: EntityResolver): string {
  return expand(withLineFeeds(raw), (text) => text, resolve);
}

/** Line ends and tabs in an attribute's value are spaces, unless they are written as references. */
export function decodeAttribute(raw: string, resolve?: EntityResolver): string {
  return expand(withLineFeeds(raw), (text) => text.replace(/[\t\n\r]/g, " "), resolve);
}

function expand(
  raw: string,
  normalize: (text: string) => string,
  resolve: EntityResolver | undefined,
): string {
  const text = normalize(raw);
  if (!text.includes("&")) return text;
  return text.replace(/&([^;]+);/g, (_, body: string) => {
    const character = characterOf(body);
    if (character !== undefined) return character;
    const replacement = resolve?.(body);
    return replacement === undefined
      ? `${UNRESOLVED_REFERENCE}${body};`
      : expand(replacement, normalize, resolve);
  });
}

/** A decoded value as people are shown it. */
export function withAmpersands(value: string): string {
  return value.replaceAll(UNRESOLVED_REFERENCE, "&");
}

const ESCAPES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
};

/** Writes a decoded value so that it decodes to the same: as text, or between the given quotes. */
export function escapeValue(value: string, quote?: string): string {
  const special = quote === undefined ? /[&<\r]|(?<=^|\])>/g : new RegExp(`[&<${quote}\\t\\n\\r]`, "g");
  return withAmpersands(
    value.replace(special, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`),
  );
}
