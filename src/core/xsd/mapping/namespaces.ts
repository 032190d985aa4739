// Which namespace of the right schema takes the place of each one of the left.
import type { Pair } from "../../sides.ts";
import { XML_NAMESPACE } from "../../xml/syntax/names.ts";
import { groupedBy } from "../memo.ts";
import type { Name, Schema, Wildcard } from "../model.ts";

interface Named {
  kind: string;
  name: Name;
}

export class NamespaceMoves {
  readonly moves = new Map<string, string>();

  /** The two target namespaces belong together. Others do if each is on one side only and they share most names. */
  constructor({ left, right }: Pair<Schema>) {
    const [before, after] = [namesIn(left), namesIn(right)];
    const gone = [...before.keys()].filter((uri) => !after.has(uri));
    const come = new Set([...after.keys()].filter((uri) => !before.has(uri)));
    if (gone.includes(left.namespace) && come.delete(right.namespace))
      this.moves.set(left.namespace, right.namespace);
    for (const uri of gone.filter((each) => !this.moves.has(each))) {
      const names = before.get(uri)!;
      const shared = (other: string): number =>
        [...names].filter((name) => after.get(other)!.has(name)).length;
      const best = [...come].sort((a, b) => shared(b) - shared(a))[0];
      if (best !== undefined && 2 * shared(best) > names.size && come.delete(best)) this.moves.set(uri, best);
    }
  }

  uri(uri: string): string {
    return this.moves.get(uri) ?? uri;
  }

  /** An attribute without a namespace belongs to its element, and does not move with the schema. */
  nameOf({ kind, name }: Named): Name {
    const uri = name.uri || kind === "element" || kind === "type" ? this.moves.get(name.uri) : undefined;
    return uri === undefined ? name : { uri, local: name.local };
  }

  /** The reverse of `nameOf`. */
  earlierNameOf({ kind, name }: Named): Name {
    const [uri] = [...this.moves].find(([, to]) => to === name.uri) ?? [name.uri];
    return name.uri || kind !== "attribute" ? { ...name, uri } : name;
  }

  wildcard(wildcard: Wildcard): Wildcard {
    const uris = wildcard.uris.flatMap((uri) =>
      uri === "" && wildcard.excludes ? ["", this.uri("")] : this.uri(uri),
    );
    return { ...wildcard, uris: [...new Set(uris)].sort() };
  }
}

function namesIn({ namespace, elements, attributes, types }: Schema): Map<string, Set<string>> {
  const names = [...elements.values(), ...attributes.values(), ...types.values()].map(({ name }) => name!);
  const byUri = [...groupedBy(names, ({ uri }) => uri)].filter(([uri]) => uri !== XML_NAMESPACE);
  return new Map([
    [namespace, new Set()],
    ...byUri.map(([uri, all]) => [uri, new Set(all.map(({ local }) => local))] as const),
  ]);
}
