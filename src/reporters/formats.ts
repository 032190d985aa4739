import type { Comparison } from "../core/result.ts";
import type { Reporter } from "./reporter.ts";

const LOADERS = {
  async unified(): Promise<Reporter> {
    const { render } = await import("./unified.ts");
    const trees = await import("./tree/unified.ts");
    return (comparison, style) =>
      comparison.tree ? trees.render(comparison, comparison.tree, style, render) : render(comparison, style);
  },
  async "side-by-side"(): Promise<Reporter> {
    const renderFile = await (await import("./side-by-side/side-by-side.ts")).loadSideBySide();
    const trees = await import("./tree/side-by-side.ts");
    const { default: stringWidth } = await import("string-width");
    return (comparison, style) =>
      comparison.tree
        ? trees.render(comparison, comparison.tree, style, { renderFile, stringWidth })
        : renderFile(comparison, style);
  },
  summary: async () => (await import("./summary.ts")).render,
  json: async () => (await import("./json.ts")).render,
  xml: async () => (await import("./xml.ts")).render,
  html: async () => (await import("./html/html.ts")).loadHtml(),
  junit: async (of?: Comparison): Promise<Reporter> =>
    (await import("./ci/junit.ts")).reporterWith(await loadReporter("unified", of)),
  github: async () => (await import("./ci/github.ts")).render,
  markdown: async (of?: Comparison): Promise<Reporter> =>
    (await import("./ci/markdown.ts")).reporterWith(await loadReporter("unified", of)),
} satisfies Record<string, (of?: Comparison) => Promise<Reporter>>;

export type Format = keyof typeof LOADERS;
export const FORMATS = Object.keys(LOADERS) as Format[];

/** Is told the comparison, so that only a report with grids loads what draws them. */
export async function loadReporter(format: Format, comparison?: Comparison): Promise<Reporter> {
  if (comparison?.grids && (format === "unified" || format === "side-by-side"))
    return (await import("./grid/grid.ts")).loadGrids(format);
  return LOADERS[format](comparison);
}
