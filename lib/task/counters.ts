// The counters that tasks report and the driver reads, all in one group.

export const COUNTER_GROUP = "CCF";

export type Counters = Record<string, number>;

/** Every task reports its phase's four, so that the driver can reconcile what one job wrote and the next read. */
export const Flow = {
  map: { rowsIn: "MapRowsIn", bytesIn: "MapBytesIn", rowsOut: "MapRowsOut", bytesOut: "MapBytesOut" },
  reduce: { rowsIn: "ReduceRowsIn", bytesIn: "ReduceBytesIn", rowsOut: "ReduceRowsOut", bytesOut: "ReduceBytesOut" },
} as const;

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
  /** The pairs that a job left unsettled, and their nodes: exactly after a round, else at most. */
  livePairs: "LivePairs",
  liveNodes: "LiveNodes",
  /** The nodes in all the tables that contract emitted. */
  tableNodes: "TableNodes",
  anchors: "Anchors",
  /** The notes that a reducer passed on. */
  notes: "Notes",
  /** The rows that the last job of a classic algorithm took as labels. */
  labelRows: "LabelRows",
} as const;
