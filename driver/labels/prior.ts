import type { Dataset } from "../runners/runner";

/** The generation that a refresh follows. */
export interface PriorLabels {
  /** What the changes are found against. The first generation has none. */
  labels?: Dataset;
  /** The labels of the keys' values, under `--link-on`. */
  values?: Dataset;
  /** The part files of both, if they stand in for the input that they came from. They count as pairs, not as edges. */
  parts?: string[];
  /** Whether the rows of `labels` have an entity as a third cell. */
  hasEntities?: boolean;
  /** Whether the next generation needs the labels of the keys' values. */
  keepsValues?: boolean;
}
