// An entry is written under a temporary name. A run that is killed leaves it behind: a scrap.
import type { Listed } from "./storage.ts";

const SCRAP = /^\.diffdog-(\d+)-[\da-z]*\.tmp$/;

export function scrapName(processId: number): string {
  return `.diffdog-${processId}-${Math.random().toString(36).slice(2)}.tmp`;
}

export function isScrap({ name, kind }: Listed): boolean {
  return SCRAP.test(name) && (kind === "file" || kind === "link");
}

/** The id of the process that wrote it. */
export function writerOf(scrap: Listed): number {
  return Number(SCRAP.exec(scrap.name)![1]);
}
