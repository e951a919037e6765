// Times several commands in alternation, so that a change in the machine's speed meets them all alike.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Summary } from "../../driver/base/summary";
import { messageOf } from "../../lib/base/errors";
import { describeInvocation, noteComparison, toBaseline } from "./baseline";
import { type Bench, complain, tell, withFolder } from "./bench";
import { CONVERT } from "./graphs";
import { installPython } from "./install";
import { agree, digestLabels, type LabelDigest } from "./labels";
import { ccf, combine, type Invocation, type Measurement, measure } from "./measure";
import { formatFigure, formatMiB } from "./table";

/** Where an entrant writes its rows, in the fresh folder that it runs in. */
export const LABELS = "labels";
const SUMMARY = "summary.json";

export interface Entrant extends Invocation {
  name: string;
  /** The most runs that it can take. */
  runs?: number;
  /** What the baseline runs, if not the same command. */
  forBaseline?: Entrant;
  skipsBaseline?: boolean;
  /** Runs in the same folder before each run, untimed. */
  before?: Invocation;
  /** Reads the result of the first run, untimed. Absent if there is none to compare. */
  check?(folder: string): LabelDigest | Promise<LabelDigest>;
}

export interface Result extends Measurement {
  name: string;
  runs: number;
  labels?: LabelDigest;
  summary?: Summary;
  /** What the baseline took for the same command. */
  baseline?: Measurement;
}

export function checkLabels(folder: string): LabelDigest {
  return digestLabels(join(folder, LABELS));
}

/** For a tool whose labels are arbitrary names. */
export function checkComponents(folder: string): LabelDigest {
  return { ...checkLabels(folder), names: undefined };
}

/** pyarrow reads the labels, so their check shares no code with their writer. */
export async function checkParquet(folder: string, bench: Bench): Promise<LabelDigest> {
  await installPython(["pyarrow"], bench);
  await measure({ argv: [...CONVERT, LABELS], stdout: "text" }, folder, bench);
  return digestLabels(join(folder, "text"));
}

export function canPinCores(): boolean {
  if (spawnSync("taskset", ["-c", "1", "true"]).status === 0) return true;
  tell("skipping 1 against 2 cores, which needs taskset and two cores");
  return false;
}

export function pinCores<T extends Invocation>(entrant: T, cores: number): T {
  return { ...entrant, argv: ["taskset", "-c", `0-${cores - 1}`, ...entrant.argv] };
}

/** `ccf run`, with its rows sent to a file. */
export function enterCcf(name: string, file: string, ...flags: (string | number)[]): Entrant {
  return { name, argv: ccf("run", file, "--summary", SUMMARY, ...flags), stdout: LABELS, check: checkLabels };
}

function readSummary(path: string): Summary | undefined {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

interface Timing extends Pick<Result, "labels" | "summary"> {
  entrant: Entrant;
  runs: Measurement[];
  hasFailed?: boolean;
  /** The baseline's runs of the same command. */
  baseline?: Timing;
}

function wantsRun({ entrant, runs, hasFailed }: Timing, bench: Bench): boolean {
  if (hasFailed || runs.length === entrant.runs) return false;
  return runs.length === 0 || (runs.length + 1) * combine(runs).seconds <= bench.budget;
}

async function runOnce(timing: Timing, folder: string, bench: Bench): Promise<void> {
  try {
    if (timing.entrant.before) await measure(timing.entrant.before, folder, bench);
    if (timing.runs.push(await measure(timing.entrant, folder, bench)) > 1) return;
    timing.labels = await timing.entrant.check?.(folder);
    timing.summary = readSummary(join(folder, SUMMARY));
  } catch (error) {
    bench.signal.throwIfAborted();
    complain(`${timing.entrant.name} failed: ${messageOf(error)}`);
    timing.hasFailed = true;
  }
}

function toTiming(entrant: Entrant, bench: Bench): Timing {
  const other = entrant.skipsBaseline ? undefined : toBaseline(entrant.forBaseline ?? entrant, bench);
  const before = other?.before && toBaseline(other.before, bench);
  return {
    entrant,
    runs: [],
    baseline: other && { entrant: { ...other, before, name: `the baseline's ${entrant.name}` }, runs: [] },
  };
}

/** The results of the entrants that succeeded and agree with the first. Any other is reported, and has no figures. */
export async function timeEntrants(entrants: Entrant[], bench: Bench): Promise<Result[]> {
  const ours = entrants.map((entrant) => toTiming(entrant, bench));
  const timings = ours.flatMap((timing) => (timing.baseline ? [timing, timing.baseline] : [timing]));
  for (let turn = 1; turn <= bench.runs; turn++) {
    for (const timing of timings) {
      if (!wantsRun(timing, bench)) continue;
      await withFolder(bench, (folder) => runOnce(timing, folder, bench));
      const first = timings.find((other) => other.labels);
      if (first?.labels && timing.labels && !agree(first.labels, timing.labels)) {
        const [mine, theirs] = [timing, first].map(
          ({ entrant, labels }) => `${entrant.name} ${JSON.stringify(labels)}`,
        );
        complain(`the components differ: ${mine}, but ${theirs}`);
        timing.hasFailed = true;
      }
    }
  }
  return ours
    .filter((timing) => !timing.hasFailed)
    .map(
      ({ entrant, runs, labels, summary, baseline }): Result => ({
        name: entrant.name,
        runs: runs.length,
        labels,
        summary,
        baseline: baseline && !baseline.hasFailed ? combine(baseline.runs) : undefined,
        ...combine(runs),
      }),
    );
}

/** The same, and each result that the baseline has too is noted for the table that follows the suite. */
export async function race(entrants: Entrant[], bench: Bench): Promise<Result[]> {
  const results = await timeEntrants(entrants, bench);
  for (const entrant of entrants) {
    const result = results.find(({ name }) => name === entrant.name);
    if (result?.baseline) noteComparison(describeInvocation(entrant.name, entrant), result, result.baseline);
  }
  return results;
}

export const COST_HEADS: string[] = ["Runs", "Seconds", "Peak MiB"];

export function costCells({ runs, seconds, resident }: Measurement & { runs: number }): string[] {
  return [String(runs), formatFigure(seconds), formatMiB(resident)];
}
