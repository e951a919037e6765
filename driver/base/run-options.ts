import type { Order } from "../../lib/ids/order";
import type { InputOptions } from "./input-options";

export const ALGORITHMS = ["auto", "ccf", "ccf-basic", "star", "label-prop", "cc-mr"] as const;
export const RUNNERS = ["local", "hadoop"] as const;
export const OUTPUT_FORMATS = ["labels", "groups"] as const;
export const FILE_FORMATS = ["tsv", "csv", "excel", "parquet"] as const;

export type AlgorithmName = (typeof ALGORITHMS)[number];
export type RunnerName = (typeof RUNNERS)[number];
export type OutputFormat = (typeof OUTPUT_FORMATS)[number];
export type FileFormat = (typeof FILE_FORMATS)[number];

/** The arguments of `ccf run`. Each is the flag of the same name. */
export interface RunOptions extends InputOptions {
  /** Files, folders, globs or Hadoop URIs. */
  inputs: string[];
  /** The output folder. */
  output?: string;
  overwrite?: boolean;
  order?: Order;
  omitRoots?: boolean;
  outputFormat?: OutputFormat;
  writeAs?: FileFormat;
  maxComponentSize?: number;
  summary?: string;
  metrics?: string;
  /** Labels of every metric, each as `name=value`. */
  metricsLabels?: string[];
  runner?: RunnerName;
  algorithm?: AlgorithmName;
  /** In bytes. */
  memory?: number;
  reducers?: number;
  localLimit?: number;
  maxIterations?: number;
  compressEvery?: number;
  /** Hadoop settings, each as `key=value`. */
  defines?: string[];
  streamingJar?: string;
  node?: string;
  shipNode?: boolean;
  workDir?: string;
  keepWork?: boolean;
  resume?: boolean;
  dryRun?: boolean;
}
