import type { Reporter } from "./reporter.ts";

const LOADERS = {
  unified: async () => (await import("./unified.ts")).render,
  "side-by-side": async () => (await import("./side-by-side/side-by-side.ts")).loadSideBySide(),
  summary: async () => (await import("./summary.ts")).render,
  json: async () => (await import("./json.ts")).render,
  xml: async () => (await import("./xml.ts")).render,
} satisfies Record<string, () => Promise<Reporter>>;

export type Format = keyof typeof LOADERS;
export const FORMATS = Object.keys(LOADERS) as Format[];

export function loadReporter(format: Format): Promise<Reporter> {
  return LOADERS[format]();
}
