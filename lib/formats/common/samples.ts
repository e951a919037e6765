// Samples that come out alike in whatever order their entries are met: of each topic, the entries of the lowest ranks.

/** Ranks are below this. */
export const ALL_RANKS: number = 2 ** 30;
const MOST_ENTRIES = 2048;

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
  private count = 0;
  private readonly byRank = new Map<number, SampleEntry[]>();

  /** Returns whether the entry is new, and is kept. */
  add(entry: SampleEntry): boolean {
    const rank = entry[0];
    const alike = this.byRank.get(rank);
    if (rank >= this.limit || alike?.some((other: SampleEntry): boolean => other[1] === entry[1])) return false;
    if (alike) alike.push(entry);
    else this.byRank.set(rank, [entry]);
    for (this.count++; this.count > MOST_ENTRIES; ) this.lowerLimit(this.limit >> 1);
    return rank < this.limit;
  }

  lowerLimit(limit: number): void {
    if (limit >= this.limit) return;
    this.limit = limit;
    this.byRank.forEach((alike: SampleEntry[], rank: number): void => {
      if (rank >= limit && this.byRank.delete(rank)) this.count -= alike.length;
    });
  }

  /** By rank, and then by facts. */
  list(): SampleEntry[] {
    return [...this.byRank.values()].flat().sort((a, b): number => a[0] - b[0] || (a[1] < b[1] ? -1 : 1));
  }
}
