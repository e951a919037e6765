import { linkSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { RefreshSummary } from "../../../driver/base/summary";
import { noteComparison, toBaseline } from "../baseline";
import { type Bench, complain, passes, type Suite, scaled, withFolder } from "../bench";
import { identities, provideFiltered, type Recipe, RMAT } from "../graphs";
import { agree, digestLabels, listParts } from "../labels";
import { type Env, inLocalMode, ON_HADOOP } from "../local-mode";
import { ccf, combine, type Measurement, measure } from "../measure";
import { COST_HEADS, costCells, race } from "../race";
import { formatRatio, printHead, printRow } from "../table";

const STEPS: string[] = ["first", "1% more edges", "1% more, at random", "nothing new", "`--full`"];
const LASTING = "--lasting-ids";
const LOOKED_UP = 1000;

/** A graph but for its last lines, those lines, and as many edges between the IDs of different lines. */
type Days = [string, string, string];

async function provideDays(recipe: Recipe, count: number, bench: Bench): Promise<Days> {
  const across = `NR > ${2 * count} { exit } NR % 2 { a = $1; next } { print a "\\t" $2 }`;
  return [
    await provideFiltered(recipe, "head", ["head", "-n", `-${count}`], bench),
    await provideFiltered(recipe, "tail", ["tail", "-n", String(count)], bench),
    await provideFiltered(recipe, "across", ["awk", across], bench),
  ];
}

/** A state in a folder, to which files are added. */
function openSite(folder: string, bench: Bench): (argv: string[], file?: string, env?: Env) => Promise<Measurement> {
  let files = 0;
  mkdirSync(join(folder, "edges"));
  return (argv, file, env): Promise<Measurement> => {
    if (file) linkSync(file, join(folder, "edges", `day-${++files}.tsv`));
    return measure({ argv: [...argv, "edges", "--state", "state", "--keep", "9"], env }, folder, bench);
  };
}

async function runSteps(
  argv: string[],
  days: Days,
  isChecked: boolean,
  folder: string,
  bench: Bench,
): Promise<Measurement[]> {
  const refresh = openSite(folder, bench);
  const costs: Measurement[] = [];
  // So that the first does not pay for the disk.
  await measure({ argv: ["wc", "-l", ...days] }, folder, bench);
  for (const file of [...days, undefined]) costs.push(await refresh(argv, file));
  costs.push(await refresh([...argv, "--full"]));
  const digestOf = (name: string) => digestLabels(join(folder, "state/generations", name));
  if (isChecked && !agree(digestOf("000003"), digestOf("000004")))
    complain("the incremental and the full refresh give different components");
  return costs;
}

async function raceSteps(name: string, days: Days, bench: Bench): Promise<void> {
  const plain = { argv: ccf("refresh") };
  const programs = [plain, { argv: ccf("refresh", LASTING) }, toBaseline(plain, bench) ?? []].flat();
  const series: Measurement[][][] = programs.map(() => []);
  const deadline = performance.now() + 1000 * bench.budget * programs.length;
  do {
    for (const [i, { argv }] of programs.entries())
      series[i].push(await withFolder(bench, (folder) => runSteps(argv, days, series[i].length === 0, folder, bench)));
  } while (series[0].length < bench.runs && performance.now() < deadline);

  const [without, lasting, baseline] = series.map((own) =>
    STEPS.map((_, step) => ({ runs: own.length, ...combine(own.map((steps) => steps[step])) })),
  );
  printHead([`Refresh of ${name}`, "Entities"], [...COST_HEADS, "Time against first", "Time against no entities"]);
  for (const costs of [without, lasting]) {
    for (const [step, cost] of costs.entries()) {
      const ratios = [costs[0], without[step]].map((base) => formatRatio(cost.seconds, base.seconds));
      printRow(STEPS[step], costs === lasting ? "yes" : "no", ...costCells(cost), ...ratios);
      if (baseline && costs === without) noteComparison(`${name}: ${STEPS[step]}`, cost, baseline[step]);
    }
  }
}

async function raceLookup([old]: Days, folder: string, bench: Bench): Promise<void> {
  await openSite(folder, bench)(ccf("refresh", LASTING), old);
  const parts = listParts(join(folder, "state/current"));
  await measure({ argv: ["awk", `{ print $1 } NR == ${LOOKED_UP} { exit }`, old], stdout: "ids" }, folder, bench);
  const ids = readFileSync(join(folder, "ids"), "latin1").trim().split("\n");
  const lookup = (...args: string[]): string[] => ccf("lookup", "--labels", join(folder, "state"), ...args);
  // Into a file, since grep stops at the first match if nobody reads its output.
  const entrants = Object.entries({
    "`grep -F`, one ID": ["grep", "-F", ids[0], ...parts],
    "one ID": lookup(ids[0]),
    [`${ids.length} IDs`]: lookup(...ids),
    "one ID, `--members`": lookup(ids[0], "--members"),
  }).map(([name, argv]) => ({ name, argv, stdout: "rows" }));
  const results = await race(entrants, { ...bench, baseline: undefined });
  printHead(["Lookup"], [...COST_HEADS, "Time against `grep`"]);
  for (const result of results)
    printRow(result.name, ...costCells(result), formatRatio(result.seconds, results[0].seconds));
}

async function runOnHadoop([old, added]: Days, env: Env, folder: string, bench: Bench): Promise<void> {
  const refresh = openSite(folder, bench);
  await refresh(ccf("refresh", LASTING), old);
  const cost = await refresh(ccf("refresh", ...ON_HADOOP), added, env);
  const summary: RefreshSummary = JSON.parse(readFileSync(join(folder, "state/current/_summary.json"), "utf8"));
  const pairs = summary.jobs.reduce((sum, job) => sum + job.shuffledRecords, 0);
  printHead(["Refresh on Hadoop"], ["New edges", "Jobs", "Pairs shuffled", ...COST_HEADS]);
  printRow(STEPS[1], summary.refresh.edgesRead, summary.jobs.length, pairs, ...costCells({ ...cost, runs: 1 }));
}

async function run(bench: Bench): Promise<void> {
  const wants = (name: string): boolean => passes(name, bench.graph);
  const uuids = (): Promise<Days> => provideDays(identities("uuid", bench), scaled(1e5, bench), bench);
  if (wants("uuid")) await raceSteps("the UUIDs", await uuids(), bench);
  if (wants("r-mat"))
    await raceSteps("R-MAT", await provideDays(RMAT.large(bench), scaled(0.69e6, bench), bench), bench);
  if (wants("small"))
    await raceSteps("10K edges", await provideDays(identities("uuid", { ...bench, scale: 1e-3 }), 100, bench), bench);
  if (wants("lookup")) await withFolder(bench, async (folder) => raceLookup(await uuids(), folder, bench));
  if (wants("hadoop")) await inLocalMode(bench, async (env, folder) => runOnHadoop(await uuids(), env, folder, bench));
}

export const refresh: Suite = {
  about: "`ccf refresh` as new files arrive, with and without entities, and `ccf lookup` in its state.",
  run,
};
