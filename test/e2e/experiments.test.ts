import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { execute, ROOT, scratch } from "../support/ccf";

test("the experiments write a table, a CSV and a report, of published and given graphs", async () => {
  const cwd = scratch({ "mine.csv": "1,2\n3,4\n" });
  const script = ["--import", "tsx", "scripts/experiments/main.ts"];
  const args = ["mine.csv", "--only", "^(chain-10|mine)$", "--algorithms", "auto,ccf"];
  const { status, stdout, stderr } = await execute(process.execPath, [...script, ...args], {
    cwd: ROOT,
    env: { INIT_CWD: cwd },
  });
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^\| chain-10 \| 6 \| 1 \/ 1 \/ 0 \/ [\d.]+ \| 6 \/ 13 \/ /m);
  const read = (name) => readFileSync(join(cwd, "experiments-output", name), "utf8");
  expect(read("results.csv")).toContain("\ngiven,mine,ccf,verified,4,2,2,,1,3,");
  expect(read("report.html")).toContain("The chain series");
});
