import ignore, { type Ignore } from "ignore";
import { Input } from "../input.ts";
import { mapPairInTurn, type Pair, SIDES } from "../sides.ts";
import { UTF8 } from "../text/codec.ts";
import { Trouble } from "../trouble.ts";
import type { Filter } from "./filter.ts";
import { nameOf, type Place, reading, splitPath, within } from "./storage.ts";

const RULES_FILE = ".gitignore";
const MOST_BYTES = 2 ** 20;

/** Leaves out `.git`, and what the `.gitignore` files of either side name. */
export function gitignoreFilter(ignoreCase: boolean): Filter {
  const noRules = (): Ignore => ignore({ ignoreCase, allowRelativePaths: true });
  const filterWith = (rules: Pair<Ignore>): Filter => ({
    excludes(path, isDirectory) {
      const asGitHasIt = path.normalize("NFC") + (isDirectory ? "/" : "");
      return splitPath(path)[1] === ".git" || SIDES.some((side) => rules[side].ignores(asGitHasIt));
    },
    enter: async (path, places, listings) =>
      filterWith(
        await mapPairInTurn(rules, async (inherited, side) => {
          if (!listings[side]?.some(({ name, kind }) => name === RULES_FILE && kind === "file"))
            return inherited;
          const lines = await readLines(within(places[side]!, RULES_FILE));
          return noRules()
            .add(inherited)
            .add(lines.map((line) => fromRoot(line, path).normalize("NFC")));
        }),
      ),
  });
  return filterWith({ left: noRules(), right: noRules() });
}

async function readLines(place: Place): Promise<string[]> {
  const name = nameOf(place);
  const bytes = await reading(place, async (stream) => (await Input.open(name, stream)).whole(MOST_BYTES));
  if (!bytes) throw new Trouble(`${name}: over the limit of 1 MiB for ignore rules`);
  return UTF8.decode(bytes)
    .replace(/^\ufeff/, "")
    .split(/\r?\n/)
    .filter((line) => !/^(#|!?\s*$)/.test(line));
}

/** Rewrites a rule of the file in `directory` for the root, so that one list decides and the last rule wins. */
function fromRoot(rule: string, directory: string): string {
  if (directory === "") return rule;
  const negation = rule.startsWith("!") ? "!" : "";
  const pattern = rule.slice(negation.length);
  const isAnchored = pattern.trimEnd().slice(0, -1).includes("/");
  const prefix = directory.replace(/[\\*?[]/g, "\\$&");
  return `${negation}/${prefix}/${isAnchored ? pattern.replace(/^\//, "") : `**/${pattern}`}`;
}
