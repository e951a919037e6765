// A feature changes which edges link, or what becomes of the labels. It asks an engine for steps, and never knows
// whether threads or Hadoop run them.

import type { RuleOptions, RuleSettings } from "../formats/common/rule-settings";
import type { CensusResult } from "../graph/census";
import type { Engine, Labelling, LabelUse, Records } from "../steps/engine";
import type { HashFilter } from "./hash-filter";

/** The options of a run that features read. */
export interface FeatureOptions extends RuleOptions {
  linkOn?: string;
  maxDegree?: number;
  thresholds?: number[];
  omitRoots?: boolean;
  outputFormat?: "labels" | "groups";
  /** What the driver has made of the options of the rules, if any is given. */
  rules?: RuleInput;
}

/** The pairs of a file, as records of `Link.apart` or `Link.together`. */
export interface ListedPairs {
  records: Records;
  ids: HashFilter;
}

export interface RuleInput {
  settings: RuleSettings;
  apart?: ListedPairs;
  together?: ListedPairs;
}

export interface ComponentFacts {
  label: string;
  size: number;
  links: number;
  weakestScore?: number;
  cuts: number;
}

/** The rows of `--details`, and the components that are most worth a look, with their labels in latin1. */
export interface Details {
  cuts: Records;
  components: Records;
  notable: ComponentFacts[];
}

export interface Labelled extends Labelling {
  /** The edges that were labelled, without those of hubs. */
  edges: Records[];
  /** Under `--max-degree`: the hubs, with their degrees for sizes. */
  hubs?: CensusResult;
  /** Under rules: those edges with their scores and all else of `Link`, and under `--details` the records of `Cut`. */
  links?: Records[];
  cuts?: Records;
  /** How many links each rule has cut, by its number. */
  cutsByRule?: number[];
  /** The rules of `--at-most-one` and `--apart` that apply to any node or value. */
  seenRules?: Set<number>;
  /** How many pairs of `--together` name a record that the input lacks. */
  unknownPairs?: number;
  /** How many values of `--label-by` can be read in two ways. */
  unclearRanks?: number;
  details?: Details;
}

export type Label = (edges: Records[], use: LabelUse) => Promise<Labelled>;

/** A feature that changes which edges link. */
export interface LinkFeature {
  /** Returns the flag that turns it on, if the options have that. */
  findFlag(options: FeatureOptions): string | undefined;
  /** Whether earlier labels cannot stand in for the edges that they came from, as when a new edge can split a component. */
  canSplit: boolean;
  /** Labels edges with the help of `label`, which applies the features after this one. */
  wrap(engine: Engine, options: FeatureOptions, label: Label): Label;
}
