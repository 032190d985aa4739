// What the workloads make their inputs from. The same scale always gives the same bytes.
import { closeSync, openSync, writeSync } from "node:fs";

export const OPERANDS = ["left", "right"];

const NOUNS =
  "account batch cursor depth entry field group handle label limit offset path queue range scope width".split(
    " ",
  );
const FILLER = ["", "}", "    }", "    break;"];

/** Park and Miller's generator. Gives a function from `limit` to a whole number below it. */
export function seeded(seed) {
  let state = seed;
  return (limit) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
}

export const phrase = (pick, length) => Array.from({ length }, () => NOUNS[pick(NOUNS.length)]).join(" ");

/** As in real code, a fifth of the lines are blank or a brace and the rest are unique. */
export const sourceLine = (pick) =>
  pick(5) === 0 ? FILLER[pick(FILLER.length)] : `  ${phrase(pick, 6)}(${pick(1e9)});`;

export function shuffled(items, pick) {
  return items
    .map((item) => [pick(2 ** 30), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

const LINES_AT_ONCE = 50_000;

export function save(name, lines) {
  saveMade(name, lines.length, (index) => lines[index]);
}

/** For more lines than the heap holds. */
export function saveMade(name, count, lineAt) {
  const file = openSync(name, "w");
  for (let start = 0; start < count; start += LINES_AT_ONCE) {
    const length = Math.min(LINES_AT_ONCE, count - start);
    writeSync(file, Array.from({ length }, (_, offset) => `${lineAt(start + offset)}\n`).join(""));
  }
  closeSync(file);
}
