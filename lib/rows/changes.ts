// What the driver and the tasks share about a refresh's `_changes`, whose rows are `node TAB old TAB new`.

/** The counters of the changes job, one for each kind of row. */
export const CHANGE_COUNTERS = { added: "NodesAdded", removed: "NodesRemoved", relabelled: "NodesRelabelled" } as const;

export type ChangeCounts = Record<keyof typeof CHANGE_COUNTERS, number>;

/** In the job's shuffle, the byte before a label. The old one arrives first. */
export const Age = { old: "<".charCodeAt(0), new: ">".charCodeAt(0) } as const;

export function createChangeCounts(): ChangeCounts {
  return { added: 0, removed: 0, relabelled: 0 };
}
