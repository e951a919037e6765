// Between jobs a row is `a TAB b`, and in the rounds of `auto` it may have a one-letter third field.

const code = (char: string): number => char.charCodeAt(0);

export const Tag = {
  /** A live pair, or a label. */
  none: 0,
  /** A live pair, and the only one of `a`, which is larger than `b`. */
  leaf: code("L"),
  /** `a` is settled, and `b` is its label. */
  settled: code("S"),
  /** `a` is settled, and has the label of `b`, which is an anchor: a smaller node of the same reducer. */
  pointer: code("P"),
  /** `a` is an anchor. */
  anchor: code("A"),
} as const;

export function isLive(tag: number): boolean {
  return tag === Tag.none || tag === Tag.leaf;
}

/** In the shuffles of the rounds, a value's first byte. A node's values arrive in this order. */
export const Mark = {
  hasLarger: code("!"),
  smaller: code("<"),
  lone: code("="),
  larger: code(">"),
  leaf: code("L"),
} as const;

/** In the joins of `label-prop`, a value's first character: the node's own label arrives before all else. */
export const Side = { own: "!", other: ">" } as const;
