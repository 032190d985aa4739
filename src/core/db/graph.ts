/**
 * Groups the nodes that depend on each other in a circle, and orders the groups so that each comes after
 * those that it depends on. Otherwise the nodes keep their order. This is Tarjan's algorithm.
 */
export function componentsOf<T>(nodes: readonly T[], dependenciesOf: (node: T) => Iterable<T>): T[][] {
  const places = new Map(nodes.map((node, place) => [node, place]));
  const components: T[][] = [];
  const stack: T[] = [];
  /** The lowest place on the stack that a node reaches; infinite once its group is done. */
  const reach = new Map<T, number>();

  const visit = (node: T): number => {
    const known = reach.get(node);
    if (known !== undefined) return known;
    const depth = stack.push(node) - 1;
    let lowest = depth;
    reach.set(node, depth);
    for (const dependency of dependenciesOf(node)) lowest = Math.min(lowest, visit(dependency));
    if (lowest < depth) return lowest;
    const component = stack.splice(depth).sort((a, b) => places.get(a)! - places.get(b)!);
    for (const member of component) reach.set(member, Infinity);
    components.push(component);
    return Infinity;
  };
  nodes.forEach(visit);
  return components;
}
