// The counters that tasks report and the driver reads, all in one group.

export const COUNTER_GROUP = "CCF";

export type Counters = Record<string, number>;

function flowOf(phase: string): Record<`${"rows" | "bytes" | "pairs" | "checksums"}${"In" | "Out"}`, string> {
  return {
    rowsIn: `${phase}RowsIn`,
    bytesIn: `${phase}BytesIn`,
    pairsIn: `${phase}PairsIn`,
    checksumsIn: `${phase}ChecksumsIn`,
    rowsOut: `${phase}RowsOut`,
    bytesOut: `${phase}BytesOut`,
    pairsOut: `${phase}PairsOut`,
    checksumsOut: `${phase}ChecksumsOut`,
  };
}

/**
 * Every task reports its phase's rows and bytes, so that the driver can reconcile what one job wrote and the next read.
 * Where rows are blocks, it also reports the pairs in them, and a sum of their checksums.
 */
export const Flow = { map: flowOf("Map"), reduce: flowOf("Reduce") } as const;

export type Phase = keyof typeof Flow;

/** A failed task's last words on standard error start with this. */
export const TASK_ERROR_PREFIX = "ccf task error: ";

/** What a task's steps may do besides reading rows and writing them. */
export interface TaskReporter {
  /** Adds to a counter. Adding 0 makes sure that it is reported. */
  count(name: string, amount: number): void;
  /** Writes a note for the driver into the output: a line that starts with a TAB, which later tasks skip. */
  note(content: object): void;
}

/** The algorithms' counters. */
export const Counter = {
  /** CCF's own. */
  newPair: "NewPair",
  /** What `star`, `cc-mr` or `label-prop` moved or changed. */
  changes: "Changes",
  /** The rows that the last job of a classic algorithm took as labels. */
  labelRows: "LabelRows",
} as const;
