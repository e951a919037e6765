// What the job's client says on standard error is all that the driver learns about a job.
import { COUNTER_GROUP, type Counters, Flow } from "../../../lib/task/counters";
import { isNoise } from "../../storage/hadoop/tools";
import { type Clues, noteClue } from "./clues";

const ENGINE_GROUP = "Map-Reduce Framework";
export const REDUCE_INPUT = "Reduce input records";

export const LOCAL_MODE = "Hadoop is in local mode, so jobs run on this machine. For a cluster, set HADOOP_CONF_DIR.";

export function isLocalJob(jobId: string | undefined): boolean {
  return jobId?.startsWith("job_local") ?? false;
}

export class ClientLog {
  jobId: string | undefined;
  trackingUrl: string | undefined;
  /** How the client saw the job end. */
  outcome: "succeeded" | "failed" | undefined;
  /** The tasks' totals, and Hadoop's own. */
  readonly counters: Counters = {};
  readonly engineCounters: Counters = {};
  /** Only local mode prints each task's counters. */
  maxReducerRecords: number | undefined;
  readonly clues: Clues = {};
  private group: string | undefined;

  constructor(private readonly onProgress: (map: number, reduce: number) => void) {}

  get isLocalMode(): boolean {
    return isLocalJob(this.jobId);
  }

  /** Takes one line. Returns true if it would not help to explain a failure. */
  read(line: string): boolean {
    if (noteClue(this.clues, line)) return true;
    if (line.startsWith("\t")) {
      this.readCounter(line);
      return true;
    }
    this.jobId ??= /(?:Submitting tokens for job|Running job): (job_\w+)/.exec(line)?.[1];
    this.trackingUrl ??= /The url to track the job: (\S+)/.exec(line)?.[1];
    const [, map, reduce] = / map (\d+)% reduce (\d+)%/.exec(line) ?? [];
    if (map) this.onProgress(Number(map) / 100, Number(reduce) / 100);
    if (line.includes(`Job ${this.jobId} completed successfully`)) this.outcome = "succeeded";
    if (!line.includes(`Job ${this.jobId} failed with state`)) return isNoise(line);
    this.outcome = "failed";
    return false;
  }

  private readCounter(line: string): void {
    const [, name, digits] = /^\t\t(.+)=(-?\d+)$/.exec(line) ?? [];
    const value = Number(digits);
    if (name === undefined) {
      this.group = line.trim();
    } else if (this.outcome !== "succeeded") {
      // A task that reads blocks counts the pairs in them, which are more.
      if (name === REDUCE_INPUT || name === Flow.reduce.pairsIn)
        this.maxReducerRecords = Math.max(this.maxReducerRecords ?? 0, value);
    } else if (this.group === COUNTER_GROUP) {
      this.counters[name] = value;
    } else if (this.group === ENGINE_GROUP) {
      this.engineCounters[name] = value;
    }
  }
}
