// The user's changes to the mapping. They are those of `--map` and `--unmap`.
import { type Pair, type Side, SIDES } from "../../core/sides.ts";
import type { Wishes } from "../../core/xsd/mapping/wishes.ts";

/** Leaves the item to the automatic mapping again. */
export function forgetting(wishes: Wishes, side: Side, path: string): Wishes {
  return {
    ...wishes,
    maps: wishes.maps.filter((paths) => paths[side] !== path),
    unmaps: wishes.unmaps.filter((each) => each !== path),
  };
}

export function mapping(wishes: Wishes, paths: Pair<string>): Wishes {
  const rest = SIDES.reduce((each, side) => forgetting(each, side, paths[side]), wishes);
  return { ...rest, maps: [...rest.maps, paths] };
}

export function unmapping(wishes: Wishes, side: Side, path: string): Wishes {
  const rest = forgetting(wishes, side, path);
  return { ...rest, unmaps: [...rest.unmaps, path] };
}
