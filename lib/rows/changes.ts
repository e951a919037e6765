/** How many rows of a refresh's `_changes` there are of each sort. */
export type ChangeCounts = Record<"added" | "removed" | "relabelled", number>;

export function createChangeCounts(): ChangeCounts {
  return { added: 0, removed: 0, relabelled: 0 };
}
