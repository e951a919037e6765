// The jobs for records, hubs and thresholds, in Hadoop's local mode.
import { join } from "node:path";
import { expect, test } from "vitest";
import { readJson, rowsIn, scratch } from "../support/ccf";
import { range, seededRandom } from "../support/graphs";
import { splitsOf, useHadoop } from "../support/hadoop";
import { expectedRun, filesOf, flagsOf } from "../support/records";

const hadoop = useHadoop("local");

test("records that mappers read in place equal the model, with hubs cut at each threshold", async () => {
  const roll = seededRandom(17);
  const rows = range(300).map(() => ({
    id: `r${roll(200)}`,
    email: `e${roll(60)}`,
    phone: roll(400),
    p: roll(10) / 10,
  }));
  const table = { rows, linkOn: "email,phone", maxDegree: 4, thresholds: [0.2, 0.5] };
  const cwd = scratch(filesOf(table));
  const args = ["run", "viewfs://test/data/in.csv", ...flagsOf(table), "--reducers", "2", ...splitsOf(3000)];
  const env = hadoop.withMounts({ data: cwd });
  const run = await hadoop.ccf([...args, "--work-dir", "viewfs://test/data/work", "-o", "out"], { cwd, env });
  expect(run.status, run.stderr).toBe(0);
  const { rows: expected, summary } = expectedRun(table);
  expect(rowsIn(join(cwd, "out"))).toEqual(expected);
  expect(readJson(cwd, "out/_summary.json")).toMatchObject(summary);
  expect(readJson(cwd, "out/_summary.json").jobs[0].name).toBe("read");
});
