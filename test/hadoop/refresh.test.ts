import { expect, test } from "vitest";
import { useHadoop } from "../support/hadoop";
import { randomEdges, seededRandom, site } from "../support/refresh";

const hadoop = useHadoop("local");

test("Hadoop's jobs refresh a local state: incremental, then full with removed nodes", async () => {
  const roll = seededRandom(6);
  const spell = (n) => (n % 2 ? String(n - 100) : `id ${n}`);
  const place = site({ state: "st ate,[1]", flags: ["--sep", "\t", "--no-header"] });
  place.put("a.tsv", randomEdges(roll, 150, 400, spell));
  await place.refresh();
  let rows = place.rows();

  Object.assign(place.env, hadoop.env);
  for (const mode of ["incremental", "full"]) {
    if (mode === "full") place.drop("a.tsv");
    else place.put("b.tsv", randomEdges(roll, 80, 500, spell));
    const summary = await place.refresh("--runner", "hadoop", "--reducers", "3");
    expect(summary).toMatchObject({ runner: "hadoop", refresh: { mode } });
    const reducers = mode === "full" ? 3 : 0;
    expect(summary.jobs.at(-1)).toMatchObject({ name: "changes", reducers, jobId: expect.stringMatching(/^job_/) });
    expect(summary.jobs.some((job) => job.shuffledRecords > 0)).toBe(mode === "full");
    rows = place.expectFresh(rows);
  }
});
