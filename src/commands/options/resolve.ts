import { Trouble } from "../../core/trouble.ts";
import type { Given } from "./command-line.ts";
import { ALL_ENTRIES, type Entry, type OptionKey, type Options } from "./table.ts";

/** Options from one source. `file` is missing for the command line. */
export interface Layer {
  file?: string;
  isSettings?: boolean;
  given: Given;
}

/** The layer that decides an option: the last one that gives it. */
export function decidingLayer(layers: readonly Layer[], { key }: Entry): Layer | undefined {
  return layers.findLast(({ given }) => given.has(key));
}

export function narrowed(layer: Layer, keeps: (key: OptionKey) => boolean): Layer {
  return { ...layer, given: new Map([...layer.given].filter(([key]) => keeps(key))) };
}

export function resolveOptions(layers: readonly Layer[]): Options {
  const values = ALL_ENTRIES.map((entry) => {
    const layer = decidingLayer(layers, entry);
    return [entry.key, layer ? readOption(entry, layer) : entry.option.default];
  });
  return Object.fromEntries(values) as Options;
}

function readOption({ key, name, option }: Entry, { file, isSettings, given }: Layer): unknown {
  try {
    return option.read(given.get(key)!);
  } catch (error) {
    if (!(error instanceof Trouble)) throw error;
    throw new Trouble(
      `${file === undefined ? `--${name}` : `${file}: ${isSettings ? "defaults" : "options"}.${name}`}: ${error.message}`,
    );
  }
}
