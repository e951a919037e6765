// The rules for a table of records, in their order: exclusions, the keys' values, samples, and links.
import type { Kernel } from "../../kernels/kernel";
import type { Column } from "../columns/column";
import type { Rows } from "../columns/rows";
import type { FileTable } from "../common/linking";
import { listTypes, Tag } from "./excluded-lines";
import type { Exclusions } from "./exclusions";
import { type FindExcluded, ValueComparer, type ValueSource, type WrittenSource } from "./keys";
import { RecordSampler } from "./record-samples";

/** A file's records: their IDs as they were written, and as nodes. */
export interface Records {
  ids: Column;
  nodes: Column;
  table: FileTable | undefined;
}

export class RecordRules {
  private readonly comparer: ValueComparer;
  private readonly sampler: RecordSampler;

  constructor(
    kernel: Kernel,
    private readonly exclusions: Exclusions | undefined,
  ) {
    this.comparer = new ValueComparer(kernel);
    this.sampler = new RecordSampler(kernel);
  }

  /** Gives the excluded records their state, and returns the values that link. */
  apply(rows: Rows, { ids, nodes, table }: Records, written: WrittenSource[]): ValueSource[] {
    const { sampler, exclusions } = this;
    const { linking, suspects } = rows.origin.traits;
    const sources = this.comparer.compare(rows, written, exclusions && this.findValues(rows, exclusions));
    if (exclusions) {
      const bare = exclusions.find(nodes, Tag.none);
      for (const type of listTypes(linking.keys ?? [])) sampler.sampleExcluded(rows, nodes, bare, type, "record");
      const byId = exclusions.find(ids, Tag.id(table?.idColumn ?? 0)).map((cell) => cell - ids.first + nodes.first);
      exclusions.exclude(rows, nodes, [...bare, ...exclusions.find(nodes, Tag.record), ...byId]);
    }
    const sourceColumn = suspects?.source && (rows.unused[suspects.verdicts.length] as Column);
    const linked = sources.filter(({ onlyFor }): boolean => onlyFor === undefined);
    const compared = sources.filter(({ onlyFor }): boolean => onlyFor !== "--label-by");
    sampler.sampleIds(rows, ids, linked, table?.number, sourceColumn);
    if (linking.listSeparator === undefined) sampler.sampleLists(rows, compared);
    sampler.sampleDates(rows, compared);
    return sources;
  }

  private findValues(rows: Rows, exclusions: Exclusions): FindExcluded {
    const { keys = [] } = rows.origin.traits.linking;
    return (column: Column, { key, parts }: WrittenSource, part: number): number[] => {
      const { type } = parts[part];
      const bare = [...exclusions.find(column, Tag.none), ...exclusions.find(column, Tag.type(type))];
      // The values of a key such as `id/merged` are records, so a line that matches both means one thing.
      if (!keys[key].slots.includes(0)) this.sampler.sampleExcluded(rows, column, bare, type, "value");
      return [...new Set([...bare, ...exclusions.find(column, Tag.part(key, part))])];
    };
  }
}
