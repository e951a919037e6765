// Times several commands in alternation, so that a change in the machine's speed meets them all alike.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Summary } from "../../driver/base/summary";
import { messageOf } from "../../lib/base/errors";
import { type Bench, complain, withFolder } from "./bench";
import { agree, type Labels, readLabels } from "./labels";
import { type Command, ccf, combine, type Measurement, measure } from "./measure";
import { formatFigure, formatMiB } from "./table";

/** Where an entrant writes its rows, in the fresh folder that it runs in. */
export const LABELS = "labels";
export const SUMMARY = "summary.json";

export interface Entrant extends Command {
  name: string;
  /** The most runs that it can take. */
  runs?: number;
  /** Reads the result of the first run, untimed. Absent if there is none to compare. */
  check?(folder: string): Labels | Promise<Labels>;
}

export interface Result extends Measurement {
  name: string;
  runs: number;
  labels?: Labels;
  summary?: Summary;
}

export function checkLabels(folder: string): Labels {
  return readLabels(join(folder, LABELS));
}

/** `ccf run`, with its rows sent to a file. */
export function enterCcf(name: string, file: string, ...flags: (string | number)[]): Entrant {
  return { name, argv: ccf("run", file, "--summary", SUMMARY, ...flags), stdout: LABELS, check: checkLabels };
}

export function readSummary(path: string): Summary | undefined {
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

interface Lane extends Pick<Result, "labels" | "summary"> {
  entrant: Entrant;
  runs: Measurement[];
  hasFailed?: boolean;
}

function wantsLap({ entrant, runs, hasFailed }: Lane, bench: Bench): boolean {
  if (hasFailed || runs.length === entrant.runs) return false;
  return runs.length === 0 || (runs.length + 1) * combine(runs).seconds <= bench.budget;
}

async function runLap(lane: Lane, folder: string, bench: Bench): Promise<void> {
  try {
    if (lane.runs.push(await measure(lane.entrant, folder, bench)) > 1) return;
    lane.labels = await lane.entrant.check?.(folder);
    lane.summary = readSummary(join(folder, SUMMARY));
  } catch (error) {
    bench.signal.throwIfAborted();
    complain(`${lane.entrant.name} failed: ${messageOf(error)}`);
    lane.hasFailed = true;
  }
}

/** The results of the entrants that succeeded and agree with the first. Any other is reported, and has no figures. */
export async function race(entrants: Entrant[], bench: Bench): Promise<Result[]> {
  const lanes: Lane[] = entrants.map((entrant) => ({ entrant, runs: [] }));
  for (let lap = 1; lap <= bench.runs; lap++) {
    for (const lane of lanes) {
      if (!wantsLap(lane, bench)) continue;
      await withFolder(bench, (folder) => runLap(lane, folder, bench));
      const first = lanes.find((other) => other.labels);
      if (first?.labels && lane.labels && !agree(first.labels, lane.labels)) {
        const [mine, theirs] = [lane, first].map(({ entrant, labels }) => `${entrant.name} ${JSON.stringify(labels)}`);
        complain(`the components differ: ${mine}, but ${theirs}`);
        lane.hasFailed = true;
      }
    }
  }
  return lanes
    .filter((lane) => !lane.hasFailed)
    .map(({ entrant, runs, labels, summary }) => ({
      name: entrant.name,
      runs: runs.length,
      labels,
      summary,
      ...combine(runs),
    }));
}

export const COST_HEADS: string[] = ["Runs", "Seconds", "Peak MiB"];

export function costCells({ runs, seconds, resident }: Measurement & { runs: number }): string[] {
  return [String(runs), formatFigure(seconds), formatMiB(resident)];
}
