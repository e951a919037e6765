import { countOf } from "../../../lib/base/text";

const EXAMPLES = 5;

/** Each kind of fault: what is counted, and what is wrong with it. */
const KINDS = {
  "missing row": ["node", "without a row"],
  "repeated row": ["row", "for a node that has one already"],
  "unknown node": ["row", "for an ID that is not in the input"],
  "root row": ["self row", "that --omit-roots should have dropped"],
  "broken rule": ["label", "whose nodes break a rule"],
  split: ["edge", "between different labels"],
  merge: ["component", "with the label of another, though no edges connect them"],
  "wrong label": ["component", "not labelled with the smallest ID"],
  "wrong choice": ["component", "not labelled with the record that --label-by chooses"],
  "missing entity": ["row", "without an entity"],
  "several entities": ["component", "with more than one entity"],
  "shared entity": ["entity ID", "of more than one component"],
} as const;

export type FaultKind = keyof typeof KINDS;

/** Counts faults, and keeps the first few of each kind. */
export class Faults {
  total = 0;
  private readonly found: Partial<Record<FaultKind, { count: number; examples: string[] }>> = {};

  add(kind: FaultKind, describe: () => string): void {
    this.found[kind] ??= { count: 0, examples: [] };
    const entry = this.found[kind];
    if (entry.count++ < EXAMPLES) entry.examples.push(describe());
    this.total++;
  }

  count(kind: FaultKind): number {
    return this.found[kind]?.count ?? 0;
  }

  kinds(): FaultKind[] {
    return (Object.keys(KINDS) as FaultKind[]).filter((kind) => kind in this.found);
  }

  /** A heading for each kind that was found, with its examples below. */
  describe(): string[] {
    return this.kinds().flatMap((kind: FaultKind): string[] => {
      const [noun, wrong] = KINDS[kind];
      const examples = this.found[kind]?.examples ?? [];
      const more = this.count(kind) > examples.length ? ["..."] : [];
      return [`${kind}: ${countOf(this.count(kind), noun)} ${wrong}`, ...[...examples, ...more].map((e) => `  ${e}`)];
    });
  }
}
