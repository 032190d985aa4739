// Generated inputs. The same scale always gives the same bytes.
import { closeSync, mkdirSync, openSync, utimesSync, writeFileSync, writeSync } from "node:fs";

const NOUNS =
  "account batch cursor depth entry field group handle label limit offset path queue range scope width".split(
    " ",
  );
const FILLER = ["", "}", "    }", "    break;"];

/** Park and Miller's generator. Gives a function from `limit` to a whole number below it. */
function seeded(seed) {
  let state = seed;
  return (limit) => Math.floor(((state = (state * 48271) % 2147483647) / 2147483647) * limit);
}

const phrase = (pick, length) => Array.from({ length }, () => NOUNS[pick(NOUNS.length)]).join(" ");

/** As in real code, a fifth of the lines are blank or a brace and the rest are unique. */
const sourceLine = (pick) =>
  pick(5) === 0 ? FILLER[pick(FILLER.length)] : `  ${phrase(pick, 6)}(${pick(1e9)});`;

function shuffled(items, pick) {
  return items
    .map((item) => [pick(2 ** 30), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

function save(name, lines) {
  const file = openSync(name, "w");
  for (let start = 0; start < lines.length; start += 50_000)
    writeSync(file, `${lines.slice(start, start + 50_000).join("\n")}\n`);
  closeSync(file);
}

export function oneLine() {
  save("left", ["one"]);
  save("right", ["two"]);
}

export function editedLines(scale) {
  const pick = seeded(1);
  const lines = Array.from({ length: 1_000_000 * scale }, () => sourceLine(pick));
  const edits = [() => [], () => [sourceLine(pick)], (line) => [sourceLine(pick), line]];
  save("left", lines);
  save(
    "right",
    lines.flatMap((line) => (pick(100) === 0 ? edits[pick(edits.length)](line) : [line])),
  );
}

export function shuffledLines(scale) {
  const pick = seeded(2);
  const lines = Array.from({ length: 100_000 * scale }, () => sourceLine(pick));
  save("left", lines);
  save("right", shuffled(lines, pick));
}

export function largeBinary(scale) {
  const bytes = Buffer.alloc(200_000_000 * scale, "\0data");
  writeFileSync("left", bytes);
  writeFileSync("right", bytes.fill(1, bytes.length - 1));
}

/** Fifty files to a directory, of up to 8 kB each. One in a hundred is edited and keeps its size. */
export function smallFiles(scale) {
  const pick = seeded(3);
  const text = Array.from({ length: 250 }, () => sourceLine(pick)).join("\n");
  for (let index = 0; index < 50_000 * scale; index++) {
    const directory = `${Math.floor(index / 1000)}/${Math.floor(index / 50)}`;
    const content = text.slice(0, pick(8000));
    for (const side of ["left", "right"]) {
      const edits = side === "right" && index % 100 === 0 ? 1 : 0;
      const path = `${side}/${directory}/${index}.txt`;
      mkdirSync(`${side}/${directory}`, { recursive: true });
      writeFileSync(path, `${content}\n${edits}\n`);
      utimesSync(path, 1e9, 1e9 + edits * 60);
    }
  }
}
