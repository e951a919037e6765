/** In the joins of `label-prop`, a value's first character: the node's own label arrives before all else. */
export const Side = { own: "!", other: ">" } as const;
