import { messageOf } from "../../../lib/base/errors";
import { type Bench, complain, type Suite } from "../bench";
import { printPeerVersions } from "../entrants";
import { inLocalMode } from "../local-mode";
import { type Entrant, type Result, timeEntrants } from "../race";
import { formatFigure, formatMiB, formatRatio, printHead, printRow } from "../table";
import { COMMANDS } from "../width/commands";
import { listHadoopWork, ROUNDS } from "../width/engines";
import { MAPPERS } from "../width/mappers";
import { FORMATS, OPTIONS, OUTPUTS } from "../width/reading";
import { RULES } from "../width/rules";
import type { Work } from "../width/work";

const GROUPS: Record<string, Work[]> = {
  format: FORMATS,
  option: OPTIONS,
  rules: RULES,
  output: OUTPUTS,
  command: COMMANDS,
  mapper: MAPPERS,
  rounds: ROUNDS,
};

type Size = "large" | "small";

/** It leaves 1,000 of 4 million edges. */
const SMALL_SCALE = 2.5e-4;
/** How much longer than the baseline a run on a small input may take. */
const SMALL_ALLOWANCE_MS = 50;
/** A large input with no target of its own may take this multiple of the baseline's time, which is taken for noise. */
const NOISE = 1.05;

/** The row's targets, each marked if it was missed. */
function judge(work: Work, size: Size, ours: Result, reference: Result | undefined): string {
  const targets: [text: string, isMet: boolean][] = [];
  const { baseline, seconds } = ours;
  const base = work.reference ? reference : baseline;
  const most = work.mostTime ?? (work.reference ? undefined : NOISE);
  if (size === "small" && baseline)
    targets.push([`+${SMALL_ALLOWANCE_MS} ms`, seconds <= baseline.seconds + SMALL_ALLOWANCE_MS / 1000]);
  if (size === "large" && base && most) targets.push([`${most}×`, seconds <= most * base.seconds]);
  if (work.mostMemory) targets.push([`${formatMiB(work.mostMemory)} MiB`, ours.resident <= work.mostMemory]);
  return targets.map(([text, isMet]) => (isMet ? text : `**${text} missed**`)).join(", ");
}

async function runRow(name: string, work: Work, size: Size, bench: Bench): Promise<void> {
  const entrants: Entrant[] = [{ name, ...(await work.enter(bench)) }];
  const other = size === "large" ? work.reference : undefined;
  if (other) entrants.push({ name: other.name, ...(await other.enter(bench)), skipsBaseline: true });
  const results = await timeEntrants(entrants, bench);
  const [ours, reference] = [name, other?.name].map((wanted) => results.find((result) => result.name === wanted));
  if (!ours) return printRow(name, "**failed**");
  const { baseline } = ours;
  printRow(
    name,
    judge(work, size, ours, reference),
    ours.runs,
    formatFigure(ours.seconds),
    baseline && formatFigure(baseline.seconds),
    formatRatio(ours.seconds, baseline?.seconds),
    reference && `${formatRatio(ours.seconds, reference.seconds)} ${reference.name}`,
    formatMiB(ours.resident),
    baseline && formatMiB(baseline.resident),
  );
}

function nameRow(size: Size, group: string, work: Work): string {
  return `${size} ${group}: ${work.name}`;
}

async function runGroup(size: Size, group: string, works: Work[], bench: Bench): Promise<void> {
  for (const work of works) {
    const name = nameRow(size, group, work);
    if (bench.row && !bench.row.test(name)) continue;
    try {
      await runRow(name, work, size, size === "large" ? bench : { ...bench, scale: SMALL_SCALE });
    } catch (error) {
      bench.signal.throwIfAborted();
      complain(`the inputs of ${name} could not be made: ${messageOf(error)}`);
    }
  }
}

async function run(bench: Bench): Promise<void> {
  const times = ["Runs", "Seconds", "Baseline's", "Time against it", "Time against another"];
  printHead(["Row", "At most"], [...times, "Peak MiB", "Baseline's"]);
  for (const size of ["large", "small"] as const)
    for (const [group, works] of Object.entries(GROUPS)) await runGroup(size, group, works, bench);
  if (listHadoopWork({}).some((work) => bench.row?.test(nameRow("large", "hadoop", work)) ?? true))
    await inLocalMode(bench, (env) => runGroup("large", "hadoop", listHadoopWork(env), bench));
  printPeerVersions();
}

export const width: Suite = {
  about:
    "Every format, input option, form of output and command, on a large input and on a small one. " +
    "A target is a multiple of the other command's time where the row names one, and else of the baseline's.",
  baseline: "23beef1",
  run,
};
