// A few whole runs on HDFS and YARN. The longer ones are in test/yarn.
import { expect, test } from "vitest";
import { rowsOf, tsv } from "../support/ccf";
import { IN_LOCAL_MODE, ODD_EDGES, splitsOf, useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";

const hadoop = useHadoop("yarn");

test("groups from HDFS to HDFS, with several splits and reducers, under odd names", async () => {
  const [first, second] = [tsv(ODD_EDGES.slice(0, 7)), tsv(ODD_EDGES.slice(7))];
  const input = await hadoop.upload({ "a,b [1].tsv": first, "dt=1/it's {x}.tsv": second });
  const output = `${hadoop.newPath()}/my labels, 'new'`;
  const options = ["--encoding", "bytes", "--reducers", "3", "--output-format", "groups"];
  const run = await hadoop.ccf(["run", input, ...options, ...splitsOf(200), "-o", output]);
  expect(run.status, run.stderr).toBe(0);
  const groups = (await hadoop.rowsIn(output)).map((row) => row.split("\t"));
  expect(groups.flatMap((ids) => ids.map((id) => `${id}\t${ids[0]}`)).sort()).toEqual(expectedRows(ODD_EDGES));
  const { jobs } = JSON.parse(await hadoop.fs("-cat", `${output}/_summary.json`));
  expect(jobs.at(-1)).toMatchObject({ name: "groups", reducers: 3 });
  for (const { jobId } of jobs) expect(jobId).toMatch(/^job_\d+_\d+$/);
});

test("hundreds of small files share a task, and a bad line is not blamed on the wrong one", async () => {
  const edges = Array.from({ length: 210 }, (_, at) => [at, at + 7]);
  const files = Object.fromEntries(edges.map((edge, at) => [`p&${at},[x].tsv`, edge.join("\t")]));
  const input = await hadoop.upload({ ...files, "z.tsv": "1\t8\nbroken\n" });
  const run = await hadoop.ccf(["run", input, ...IN_LOCAL_MODE, "--max-bad-lines", "1"]);
  expect(run.status, run.stderr).toBe(0);
  expect(rowsOf(run.stdout)).toEqual(expectedRows(edges));
  expect(run.stderr).toContain(`${input}/*`);
});
