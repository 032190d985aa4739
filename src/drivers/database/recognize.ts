// Which engine an operand is for. Every bare comparison asks this, so it loads no driver.
import { closeSync, openSync, readSync } from "node:fs";
import { statOf } from "../storage/local/read.ts";
import { type Engine, ENGINES } from "./engines.ts";

/** Databases are made of pages, so few other files need to be opened. */
const SMALLEST_PAGE = 512n;
const SIGNATURE_LENGTH = 32;

export function engineByScheme(word: string): Engine | undefined {
  const scheme = /^([a-z\d]+):/i.exec(word)?.[1]?.toLowerCase();
  return scheme === undefined ? undefined : ENGINES.find(({ schemes }) => schemes.includes(scheme));
}

export function engineByContent(path: string): Engine | undefined {
  const stats = statOf(path);
  if (!stats?.isFile() || stats.size === 0n || stats.size % SMALLEST_PAGE !== 0n) return undefined;
  const head = headOf(path);
  return ENGINES.find(({ signature }) => signature?.test(head));
}

function headOf(path: string): string {
  const head = Buffer.alloc(SIGNATURE_LENGTH);
  try {
    const descriptor = openSync(path, "r");
    try {
      readSync(descriptor, head);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // Whoever reads the file next says why it cannot be read.
  }
  return head.toString("latin1");
}
