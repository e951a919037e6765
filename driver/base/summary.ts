import { countOf, formatCount } from "../../lib/base/text";
import type { EventCounts } from "../../lib/generation/events";
import type { Order } from "../../lib/ids/order";
import type { ChangeCounts } from "../../lib/rows/changes";
import type { AlgorithmName, FileFormat, OutputFormat, RunnerName } from "./run-options";

export interface JobSummary {
  name: string;
  /** From 1. A job before or after the algorithm's loop has 0. */
  iteration: number;
  seconds: number;
  /** 0 for a job with no reducers. */
  reducers: number;
  /** Pairs, whether they travel as lines or in blocks. */
  shuffledRecords: number;
  /** What the mappers wrote for the reducers. */
  shuffledBytes?: number;
  /** The busiest reducer's input, where the engine tells. */
  maxReducerRecords?: number;
  outputRecords: number;
  /** The `NewPair` counter of a CCF-Iterate job. */
  newPairs?: number;
  /** The pairs that a job of `auto` left unsettled. */
  livePairs?: number;
  jobId?: string;
}

export const SUMMARY_FILE = "_summary.json";

export const LARGEST_LISTED = 10;

export interface ComponentSize {
  label: string;
  size: number;
}

export interface Hub {
  /** A node's ID, or a key's value. */
  id: string;
  /** For a value, its key as `--link-on` gave it. */
  key?: string;
  /** Its distinct neighbours, or the records that share it. */
  degree: number;
}

export interface Hubs {
  count: number;
  /** The ten largest, largest first. */
  largest: Hub[];
}

export interface RuleCuts {
  rule: "at-most-one" | "apart" | "split-above";
  /** The column or the kind, for `at-most-one`. */
  name?: string;
  /** The distinct edges or values that it cut. */
  links: number;
}

/** A row of `_components`. */
export interface ComponentDetails extends ComponentSize {
  links: number;
  weakestScore?: number;
  cuts: number;
}

export interface ThresholdCounts {
  threshold: number;
  components: number;
  largestComponent: number;
  /** The components of one node. */
  singletons: number;
  /** How many `--max-degree` cut. */
  hubs?: number;
}

/** `_summary.json`. Later versions may add fields. */
export interface Summary {
  formatVersion: 1;
  algorithm: AlgorithmName;
  runner: RunnerName;
  order: Order;
  omitRoots: boolean;
  outputFormat: OutputFormat;
  /** If the run was given one. */
  writeAs?: FileFormat;
  converged: boolean;
  iterations: number;
  seconds: number;
  /** In ISO 8601. */
  finishedAt: string;
  edges: number;
  nodes: number;
  components: number;
  /** Its size. */
  largestComponent: number;
  /** The ten largest, largest first. */
  largestComponents: ComponentSize[];
  /** For each size that occurs, how many components have it. */
  sizeHistogram: Record<string, number>;
  /** What `--max-degree` cut. */
  hubs?: Hubs;
  /** One entry for each rule that was given. */
  cuts?: RuleCuts[];
  /** Under `--details`: up to ten components, by the most cuts, then the weakest link, then the size. */
  notableComponents?: ComponentDetails[];
  /** For each of `--thresholds`, in the order given. All other figures are then those of the lowest. */
  thresholds?: ThresholdCounts[];
  /** What the reader left out, by reason. */
  skipped: Record<string, number>;
  /** The run's notices and warnings. */
  notices: string[];
  jobs: JobSummary[];
}

/** What a refresh adds to the summary. */
export interface RefreshFacts {
  generation: number;
  mode: "full" | "incremental" | "unchanged";
  reason: string;
  /** The summary's `edges` are those of the whole input. These are the ones that this run read. */
  edgesRead: number;
  /** The generation that `_changes` starts from; null if it starts from nothing. */
  changesSince: number | null;
  changes: ChangeCounts;
  /** The rows of `_events`, if the state has entities. */
  entities?: EventCounts;
}

export interface RefreshSummary extends Summary {
  refresh: RefreshFacts;
}

/** As ccf stores and prints it. */
export function formatJson(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

export function describeSummary({ nodes, components, largestComponent, seconds }: Summary): string {
  const sizes = `${countOf(nodes, "node")}, ${countOf(components, "component")}`;
  return `${sizes}, largest ${formatCount(largestComponent)}, ${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
}
