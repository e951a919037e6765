// What a feature asks of an engine: to label edges, and to run a step. There is one engine of threads and one of jobs.
import type { Block } from "../blocks/block";
import type { Kind } from "../blocks/kinds";
import type { CensusResult } from "../graph/census";
import type { Order } from "../ids/order";
import { defineStep, mapRecords, type StepCall } from "./step";

/** Some records that an engine has, as they are after the map-only steps of `maps`. */
export interface Records {
  /** Where they lie. Only the engine knows what this means. */
  origin: object;
  maps: StepCall[];
}

/** Adds map-only steps. Nothing runs yet: they are folded into whatever reads the records next. */
export function through({ origin, maps }: Records, ...more: StepCall[]): Records {
  return { origin, maps: [...maps, ...more] };
}

/** Drops the records of all other kinds, without reading them. */
export const only = defineStep<Kind[]>({ name: "select", map: (task, kinds) => mapRecords(task, {}, kinds) });

/** Gives the records of some kinds another kind with the same fields, and drops all others. */
export const rename = defineStep<{ from: Kind[]; to: Kind }>({
  name: "rename",
  map: ({ next }, { from, to }) => ({
    wants: (kind) => from.includes(kind),
    take(block): void {
      if (from.includes(block.kind)) next.take({ ...block, kind: to, words: () => block.words() });
    },
  }),
});

/** Changes nothing. A job of it applies the steps that its input is still to pass. */
export const copy = defineStep({ name: "copy", map: ({ next }) => ({ ...next, flush: undefined }) });

/** What is to become of the output of a labelling or a step. */
export interface Use {
  /** Map-only steps that it is to pass. They are folded into the last reducer, where there is one. */
  after?: StepCall[];
  /** Set if it will be written as rows of this kind. The last reducer may then write those itself. */
  rowsOf?: Kind;
}

export interface StepUse extends Use {
  /** Where reducers share one memory, they are to run one at a time, each with all of it. */
  wantsAllMemory?: boolean;
}

export interface LabelUse extends Use {
  /** Whether the labels of the keys' values are wanted too. */
  keepsValues?: boolean;
}

export interface Labelling {
  /** A `Graph.label` for each node. They last until the next labelling, which may take them among its edges. */
  labels: Records;
  census: CensusResult;
}

export interface StepResult {
  output: Records;
  /** The totals of what its tasks counted. */
  count(counter: string): number;
}

export interface Engine {
  readonly order: Order;
  /** The least that a task has in `limits.bytes`. */
  readonly taskBytes: number;
  /** Finds the components of all records of `EDGE_KINDS`. */
  label(edges: Records[], use?: LabelUse): Promise<Labelling>;
  run(step: StepCall, inputs: Records[], use?: StepUse): Promise<StepResult>;
  /** The result of the step `changes` without its shuffle, if `labels` lie where earlier rows can be looked up. */
  lookUpChanges?(labels: Records, earlier: Records, hasEntities: boolean): Promise<StepResult | undefined>;
  /** Makes records last until they are freed, and cheap to read more than once. The user's input can be read only once. */
  keep(records: Records[]): Promise<Records[]>;
  /** Brings a step's output to the driver, or only some kinds of it, with each partition's records in their order. */
  read(output: Records, kinds?: Kind[]): AsyncIterable<Block>;
  /** Gives back the memory or the disk space of records that nothing will read again. */
  free(...records: Records[]): Promise<void>;
  /** Ends the last labelling early, so that steps get its memory. Only the labels that were kept can still be read. */
  releaseLabels(): Promise<void>;
}
