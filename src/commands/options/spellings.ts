import { type Alias, gives, ON, TAKES_VALUE } from "./option.ts";
import type { Entry } from "./table.ts";

/** What one spelling does to one option. */
export interface Effect {
  entry: Entry;
  alias: Alias;
}

/** From each way to write an option, such as `--format`, `-y` or `/mx`, to what it does. */
export type Spellings = ReadonlyMap<string, readonly Effect[]>;

/** Switches are looked up in lower case, since they may be written in any. */
export function spellingsOf(entries: readonly Entry[]): Spellings {
  const spellings = new Map<string, Effect[]>();
  for (const entry of entries) {
    const { name, option } = entry;
    const long = option.placeholder
      ? { [`--${name}`]: TAKES_VALUE }
      : { [`--${name}`]: ON, [`--no-${name}`]: gives("false") };
    for (const [spelling, alias] of Object.entries({ ...long, ...option.aliases })) {
      const key = spelling.startsWith("/") ? spelling.toLowerCase() : spelling;
      spellings.set(key, [...(spellings.get(key) ?? []), { entry, alias }]);
    }
  }
  return spellings;
}

export function takesValue(effects: readonly Effect[] = []): boolean {
  return effects.some(({ alias }) => alias === TAKES_VALUE);
}
