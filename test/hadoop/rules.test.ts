// The jobs of the rules, in Hadoop's local mode.
import { join } from "node:path";
import { expect, test } from "vitest";
import { rowsIn, scratch } from "../support/ccf";
import { useHadoop } from "../support/hadoop";

const hadoop = useHadoop("local");

test("edges that mappers read in place are cut in the order of their scores", async () => {
  const cwd = scratch({ "in.csv": "l,r,p\n1,2,0.99\n2,3,0.7\n3,4,0.95\n4,5,0.8\n5,6,0.1\n", "apart.txt": "1 5\n" });
  const flags = ["--columns", "l,r", "--score", "p", "--min-score", "0.5", "--apart", "apart.txt", "--reducers", "2"];
  const places = ["--work-dir", "viewfs://test/data/work", "-o", "out"];
  const env = hadoop.withMounts({ data: cwd });
  const run = await hadoop.ccf(["run", "viewfs://test/data/in.csv", ...flags, ...places], { cwd, env });
  expect(run.status, run.stderr).toBe(0);
  expect(rowsIn(join(cwd, "out"))).toEqual(["1\t1", "2\t1", "3\t3", "4\t3", "5\t3", "6\t6"]);
});
