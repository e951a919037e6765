// `--baseline`: another build runs each of ccf's commands too, and a table after each suite compares the two.
import { basename, dirname, isAbsolute, join } from "node:path";
import { bundlePath } from "../../driver/base/paths";
import type { Bench } from "./bench";
import type { Invocation, Measurement } from "./measure";
import { formatFigure, formatMiB, formatRatio, printHead, printRow } from "./table";

const rows: string[][] = [];

function isOurProgram(arg: string): boolean {
  return dirname(arg) === dirname(bundlePath("ccf"));
}

/** The same command in the baseline's programs. Undefined if there is no baseline, or the command is another tool's. */
export function toBaseline<T extends Invocation>(command: T, { baseline }: Bench): T | undefined {
  if (baseline === undefined || !command.argv.some(isOurProgram)) return undefined;
  const argv = command.argv.map((arg) => (isOurProgram(arg) ? join(dirname(baseline), basename(arg)) : arg));
  return { ...command, argv };
}

/** A command's name with the graph that it reads, whose file's name spells its recipe. */
export function describeInvocation(name: string, { argv, stdin = "" }: Invocation): string {
  const graph = [...argv, stdin].find((arg) => isAbsolute(arg) && basename(dirname(arg)) === "graphs");
  return graph ? `${name}, on \`${basename(graph)}\`` : name;
}

export function noteComparison(name: string, ours: Measurement, theirs: Measurement): void {
  const times = [formatFigure(ours.seconds), formatFigure(theirs.seconds), formatRatio(ours.seconds, theirs.seconds)];
  rows.push([name, ...times, formatMiB(ours.resident), formatMiB(theirs.resident)]);
}

/** Prints those that were noted since the last call. */
export function printComparisons(): void {
  if (rows.length === 0) return;
  printHead(["Against the baseline"], ["Seconds", "Baseline's", "Time against it", "Peak MiB", "Baseline's"]);
  for (const row of rows.splice(0)) printRow(...row);
}
