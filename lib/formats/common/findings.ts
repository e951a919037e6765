// What parsers find that may be a hazard. It is plain data, and adds up alike over blocks, files and mappers in any order.
import { LowestRanks, type Place, type RankedSample, type Topic } from "./samples";

export interface SuspectId extends Place {
  /** Its key in `ID_SIGNS`. */
  sign: string;
  /** As latin1. */
  id: string;
}

/** The cells of a column that may hold verdicts. The place is that of the first that says "no match". */
export interface VerdictCounts extends Place {
  /** As latin1, and as `--score` takes it. */
  column: string;
  isProbability: boolean;
  against: number;
  inFavour: number;
  /** Cells that are no verdict at all, and cells that `--score` could not read. */
  others: number;
  unreadable: number;
}

/** Why the names of some columns suggest that equal IDs mean different things. */
export interface NumberingSuspicion {
  cause: string;
  /** The value of `--kinds` that keeps them apart, as latin1. */
  kinds: string;
}

/** Some IDs, each with its owner: a number that stands for its column, or for its table. */
export interface NumberingSample extends NumberingSuspicion, Place {
  /** The sample has every ID whose hash is below this. */
  limit: number;
  ids: [hash: number, owner: number, id: string][];
  /** Of each owner's small integers. */
  ranges: [owner: number, least: number, most: number][];
  /** An ID that has two owners. */
  clash?: string;
  /** Set if only the ranges are compared. A third range is then that of the first ID minus the second. */
  comparedRows?: number;
}

export interface Findings {
  ids: SuspectId[];
  verdicts: VerdictCounts[];
  numberings: NumberingSample[];
  samples: RankedSample[];
}

export const ALL_HASHES: number = 2 ** 30;
const MOST_SAMPLED_IDS = 2048;
const MOST_RANGES = 64;

export function createFindings(): Findings {
  return { ids: [], verdicts: [], numberings: [], samples: [] };
}

/** Keeps the IDs with the lowest hashes, so that an ID is kept under all its owners or under none. */
export class Numberings {
  limit: number = ALL_HASHES;
  clash: string | undefined;
  private comparedRows: number | undefined;
  private readonly ids = new Map<number, NumberingSample["ids"][number]>();
  private readonly ranges = new Map<number, NumberingSample["ranges"][number]>();

  /** Whether `add` would learn anything. */
  isNew(hash: number, owner: number): boolean {
    return hash < this.limit && this.ids.get(hash)?.[1] !== owner;
  }

  add(entry: NumberingSample["ids"][number]): void {
    const [hash, owner, id] = entry;
    if (!this.isNew(hash, owner)) return;
    const known = this.ids.get(hash);
    if (known?.[2] === id) this.clash ??= id;
    if (!known) this.ids.set(hash, entry);
    while (this.ids.size > MOST_SAMPLED_IDS) this.lowerLimit(this.limit >> 1);
  }

  addSample({ limit, ids, ranges, clash, comparedRows }: NumberingSample): void {
    if (comparedRows !== undefined) this.comparedRows = (this.comparedRows ?? 0) + comparedRows;
    this.clash ??= clash;
    for (const entry of ids) this.add(entry);
    if (limit < this.limit) this.lowerLimit(limit);
    for (const [owner, least, most] of ranges) {
      const [, before = least, after = most] = this.ranges.get(owner) ?? [];
      if (this.ranges.has(owner) || this.ranges.size < MOST_RANGES)
        this.ranges.set(owner, [owner, Math.min(before, least), Math.max(after, most)]);
    }
  }

  toSample(): Pick<NumberingSample, "limit" | "ids" | "ranges" | "clash" | "comparedRows"> {
    const [ids, ranges] = [[...this.ids.values()], [...this.ranges.values()]];
    for (const list of [ids, ranges]) list.sort((a, b): number => a[0] - b[0]);
    return { limit: this.limit, ids, ranges, clash: this.clash, comparedRows: this.comparedRows };
  }

  private lowerLimit(limit: number): void {
    this.limit = limit;
    for (const hash of this.ids.keys()) if (hash >= limit) this.ids.delete(hash);
  }
}

export class FindingsSum {
  private readonly ids = new Map<string, SuspectId>();
  private readonly verdicts = new Map<string, VerdictCounts>();
  private readonly numberings = new Map<string, { first: NumberingSample; all: Numberings }>();
  private readonly samples = new Map<Topic, LowestRanks>();

  /** `keyOf` says which suspect IDs count as the same, of which only the first is kept. */
  constructor(private readonly keyOf: (found: SuspectId) => string) {}

  add({ ids, verdicts, numberings, samples }: Findings, locate: (place: Place) => Place = () => ({})): void {
    for (const found of ids.toSorted((a: SuspectId, b: SuspectId): number => (a.line ?? 0) - (b.line ?? 0)))
      if (!this.ids.has(this.keyOf(found))) this.ids.set(this.keyOf(found), { ...found, ...locate(found) });
    for (const counts of verdicts) {
      const before = this.verdicts.get(counts.column);
      const sum = before?.against ? before : { ...counts, ...locate(counts) };
      for (const name of ["against", "inFavour", "others", "unreadable"] as const)
        sum[name] = counts[name] + (before?.[name] ?? 0);
      this.verdicts.set(counts.column, sum);
    }
    for (const sample of numberings) {
      const key = `${sample.kinds} ${sample.comparedRows === undefined}`;
      const entry = this.numberings.get(key) ?? {
        first: { ...sample, ...locate(sample) },
        all: new Numberings(),
      };
      entry.all.addSample(sample);
      this.numberings.set(key, entry);
    }
    for (const { topic, limit, entries } of samples) {
      const sum = this.samples.get(topic) ?? new LowestRanks();
      sum.lowerLimit(limit);
      for (const [rank, facts, example] of entries)
        if (rank < sum.limit) sum.add(example ? [rank, facts, { ...example, ...locate(example) }] : [rank, facts]);
      this.samples.set(topic, sum);
    }
  }

  /** Undefined if nothing was found. */
  toFindings(): Findings | undefined {
    const ids = [...this.ids.values()];
    const verdicts = [...this.verdicts.values()];
    const numberings = [...this.numberings.values()].map(({ first, all }) => ({ ...first, ...all.toSample() }));
    const samples = [...this.samples].map(([topic, sum]) => ({ topic, limit: sum.limit, entries: sum.list() }));
    samples.sort((a: RankedSample, b: RankedSample): number => (a.topic < b.topic ? -1 : 1));
    const findings: Findings = { ids, verdicts, numberings, samples };
    return Object.values(findings).some(({ length }): boolean => length > 0) ? findings : undefined;
  }
}
