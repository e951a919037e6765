// Who inherits. An old entity and a new component that share nodes are a claim. The claims are taken in order, and one
// is accepted if both its sides are still free. A batch and the steps both take that order from here.

export const INHERIT_RULES = ["largest", "oldest"] as const;
export type InheritRule = (typeof INHERIT_RULES)[number];

/**
 * Negative if the first claim comes before the second. `shared` counts a claim's nodes, and `born` is the generation that
 * made its entity. A tie goes to the entity with the smaller bytes, and then to the smaller label.
 */
export function compareClaims(
  rule: InheritRule,
  shared: number,
  born: number,
  otherShared: number,
  otherBorn: number,
): number {
  return rule === "oldest" ? born - otherBorn || otherShared - shared : otherShared - shared || born - otherBorn;
}
