// Which component inherits which entity: a greedy matching of the old entities with the new components.

/** The nodes that an old entity and a new component have in common. */
export interface Overlap<Component> {
  entity: string;
  component: Component;
  shared: number;
}

/**
 * Sorts the overlaps by their claim: most shared nodes first, then the older entity, which is the smaller, and then
 * the smaller label. Returns those that found both sides free.
 */
export function inherit<Component, One extends Overlap<Component>>(
  overlaps: (One & Overlap<Component>)[],
  compareLabels: (a: Component, b: Component) => number,
): One[] {
  overlaps.sort(
    (a, b) =>
      b.shared - a.shared ||
      (a.entity === b.entity ? compareLabels(a.component, b.component) : a.entity < b.entity ? -1 : 1),
  );
  const entities = new Set<string>();
  const components = new Set<Component>();
  return overlaps.filter(({ entity, component }): boolean => {
    if (components.has(component) || entities.has(entity)) return false;
    entities.add(entity);
    components.add(component);
    return true;
  });
}
