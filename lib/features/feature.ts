// A feature changes which edges link, or what becomes of the labels. It asks an engine for steps, and never knows
// whether threads or Hadoop run them.
import type { CensusResult } from "../graph/census";
import type { Engine, Labelling, LabelUse, Records } from "../steps/engine";

/** The options of a run that features read. */
export interface FeatureOptions {
  linkOn?: string;
  maxDegree?: number;
  thresholds?: number[];
  omitRoots?: boolean;
  outputFormat?: "labels" | "groups";
}

export interface Labelled extends Labelling {
  /** The edges that were labelled, after all cuts. */
  edges: Records[];
  /** Under `--max-degree`: the hubs, with their degrees for sizes. */
  hubs?: CensusResult;
}

export type Label = (edges: Records[], use: LabelUse) => Promise<Labelled>;

/** A feature that changes which edges link. */
export interface LinkFeature {
  /** Returns the flag that turns it on, if the options have that. */
  findFlag(options: FeatureOptions): string | undefined;
  /** Whether a new edge can split a component. If so, earlier labels cannot stand in for the edges that they came from. */
  canSplit: boolean;
  /** Labels edges with the help of `label`, which applies the features after this one. */
  wrap(engine: Engine, options: FeatureOptions, label: Label): Label;
}
