// Summaries with chosen figures, for the tests of the report.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ccf, scratch } from "./ccf";

/** A folder with a real `state`, which keeps only the last of its generations. Each added three nodes. */
export async function growState(generations) {
  const cwd = scratch({ "edges/.keep": "" });
  for (let day = 1; day <= generations; day++) {
    writeFileSync(join(cwd, `edges/${day}.tsv`), `${day}0\t${day}1\n${day}2\t10\n`);
    await ccf(["refresh", "edges", "--state", "state", "--keep", "1"], { cwd });
  }
  return cwd;
}

export const jobOf = (fields) => ({
  name: "iterate",
  iteration: 1,
  seconds: 1.5,
  reducers: 4,
  shuffledRecords: 1000,
  maxReducerRecords: 500,
  outputRecords: 800,
  ...fields,
});

/** The jobs of a CCF run with this `NewPair` series. */
export const ccfJobs = (series) =>
  series.flatMap((newPairs, i) => {
    const shuffledRecords = 2 * newPairs + 1000;
    const shared = { iteration: i + 1, shuffledRecords, maxReducerRecords: shuffledRecords / (4 - (i % 3)) };
    return [jobOf({ ...shared, newPairs, seconds: 1 + newPairs / 1e5 }), jobOf({ ...shared, name: "dedup" })];
  });

export const summaryOf = (fields) => ({
  formatVersion: 1,
  algorithm: "ccf",
  runner: "local",
  order: "natural",
  omitRoots: false,
  outputFormat: "labels",
  converged: true,
  iterations: 4,
  seconds: 12.5,
  finishedAt: "2026-03-01T02:00:00.000Z",
  edges: 40_000,
  nodes: 12_345,
  components: 1131,
  largestComponent: 10_845,
  largestComponents: [
    { label: "7", size: 10_845 },
    { label: "12", size: 10 },
  ],
  sizeHistogram: { 1: 1000, 2: 100, 10: 30, 10845: 1 },
  skipped: {},
  notices: [],
  jobs: ccfJobs([330_350, 332_190, 22, 0]),
  ...fields,
});
