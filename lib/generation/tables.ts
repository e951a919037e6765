// The tables of a generation, and how their rows are summed up. docs/cron.md describes them.

export const TABLES = ["labels", "changes", "events", "redirects"] as const;
export type Table = (typeof TABLES)[number];

export function mapTables<T>(map: (table: Table) => T): Record<Table, T> {
  return Object.fromEntries(TABLES.map((table) => [table, map(table)])) as Record<Table, T>;
}

/** Some rows. Their checksum is the sum of each row's XXH32, so it depends on neither their order nor their parts. */
export interface Tally {
  rows: number;
  /** Modulo 2^32. */
  checksum: number;
}

export function addTallies(...tallies: Tally[]): Tally {
  return {
    rows: tallies.reduce((sum, { rows }) => sum + rows, 0),
    checksum: tallies.reduce((sum, { checksum }) => (sum + checksum) >>> 0, 0),
  };
}

export const EVENTS = ["created", "merged", "split", "retired"] as const;
export type EventCounts = Record<(typeof EVENTS)[number], number>;

export function createEventCounts(): EventCounts {
  return { created: 0, merged: 0, split: 0, retired: 0 };
}

/** A task's counters for the checksums of the rows that it read and wrote, and for the rows that it could not read. */
export const TallyCounter = { read: "ChecksumRead", written: "ChecksumWritten", badRows: "BadRows" } as const;
