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
