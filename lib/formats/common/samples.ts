// Samples that come out alike in whatever order their entries are met: of each topic, the entries of the lowest ranks.

/** Ranks are below this. */
export const ALL_RANKS: number = 2 ** 30;
const MOST_ENTRIES = 4096;

/** A parser gives the line, from 0 at its block's start. Whoever adds the findings up puts the file's own place there. */
export interface Place {
  file?: string;
  line?: number;
}

export interface Example extends Place {
  /** As latin1. */
  text: string;
}

/** Entries with the same rank and facts are one, and the first keeps its example. */
export type SampleEntry = [rank: number, facts: string, example?: Example];

/** What the rules sample of records. rules/record-samples.ts says what the facts of each are. */
export type Topic = "ids" | "sources" | "lists" | "dates" | "excluded";

export interface RankedSample {
  topic: Topic;
  /** The sample has every entry whose rank is below this. */
  limit: number;
  entries: SampleEntry[];
}

export class LowestRanks {
  limit: number = ALL_RANKS;
  private readonly entries = new Map<string, SampleEntry>();

  /** Returns whether the entry is new, and is kept. */
  add(entry: SampleEntry): boolean {
    const { entries } = this;
    const key = `${entry[0]} ${entry[1]}`;
    if (entry[0] >= this.limit || entries.has(key)) return false;
    entries.set(key, entry);
    while (entries.size > MOST_ENTRIES) this.lowerLimit(this.limit >> 1);
    return entry[0] < this.limit;
  }

  lowerLimit(limit: number): void {
    if (limit >= this.limit) return;
    this.limit = limit;
    for (const [key, [rank]] of this.entries) if (rank >= limit) this.entries.delete(key);
  }

  /** By rank, and then by facts. */
  list(): SampleEntry[] {
    return [...this.entries.values()].sort((a, b): number => a[0] - b[0] || (a[1] < b[1] ? -1 : 1));
  }
}
