// The tables of a generation, and how their rows are summed up. docs/cron.md describes them.
import type { Tally } from "../rows/stored-rows";

export type { Tally };

export const TABLES = ["labels", "changes", "events", "redirects"] as const;
export type Table = (typeof TABLES)[number];

export function mapTables<T>(map: (table: Table) => T): Record<Table, T> {
  return Object.fromEntries(TABLES.map((table) => [table, map(table)])) as Record<Table, T>;
}

export function addTallies(...tallies: Tally[]): Tally {
  return {
    rows: tallies.reduce((sum, { rows }) => sum + rows, 0),
    checksum: tallies.reduce((sum, { checksum }) => (sum + checksum) >>> 0, 0),
  };
}

/** A task's counters for the checksums of the rows that it read and wrote, and for the rows that it could not read. */
export const TallyCounter = { read: "ChecksumRead", written: "ChecksumWritten", badRows: "BadRows" } as const;
