import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, rowsOf } from "../support/ccf";
import { entityModel, tablesIn, writeHistory } from "../support/entities";
import { beforeEachTask, useHadoop } from "../support/hadoop";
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

test("Hadoop's jobs give the entities that this process gives: from a batch, and from steps", async () => {
  const places = [1, 2].map(() => site({ flags: ["--lasting-ids"] }).shareSecret());
  const histories = places.map((place) => writeHistory(place, 3, (n) => (n % 2 ? String(n) : `id${n}`)));
  const [here, there] = places;
  Object.assign(there.env, hadoop.env);
  const model = entityModel();
  // Its removal makes the refresh recompute all.
  for (const place of places)
    place.put(
      "0.tsv",
      randomEdges(seededRandom(1), 250, 5000, (n) => `x${n}`),
    );
  for (const [flags, job] of [
    [[], "in-memory"],
    [["--runner", "hadoop"], "find"],
    [["--runner", "hadoop", "--reducers", "2"], "entities-assign"],
  ] as const) {
    for (const history of histories) history.next();
    for (const place of job === "entities-assign" ? places : []) place.drop("0.tsv");
    await here.refresh("--format", "edges");
    const { jobs } = await there.refresh("--format", "edges", ...flags);
    expect(jobs.map(({ name }) => name)).toContain(job);
    expect(tablesIn(there.current)).toEqual(model.expectFresh(here));
  }
});

test("Hadoop's jobs take seeds of any length, and keep the values that a rule has cut", async () => {
  const flags = ["--id", "id", "--link-on", "email", "--split-above", "2"];
  const places = [1, 2].map(() => site({ flags }).shareSecret());
  Object.assign(places[1].env, hadoop.env);
  for (const [i, place] of places.entries()) {
    const seeds = join(place.root, "seeds.csv");
    writeFileSync(seeds, `node,entity\na,7\nb,${"x".repeat(4096)}\nc,é 1\nd,é 1\ngone,9\n`);
    writeFileSync(join(place.input, "1.csv"), "id,email\na,x\nb,x\nc,y\nd,y\ne,y\n");
    const runner = i === 1 ? ["--runner", "hadoop", "--reducers", "2"] : [];
    const { refresh } = await place.refresh("--seed-ids", seeds, "--inherit", "oldest", ...runner);
    expect(refresh.entities).toEqual({ created: 1, merged: 1, split: 1, retired: 1 });
    expect(rowsOf((await ccf(["lookup", "--key", "email", "Y", "--labels", place.state])).stdout)).toHaveLength(3);
  }
  expect(tablesIn(places[1].current)).toEqual(tablesIn(places[0].current));
});

test("in local mode, the shuffle lies in the private work folder", async () => {
  const place = site();
  place.put("a.tsv", [[1, 2]]);
  Object.assign(place.env, hadoop.env);
  const seen = join(place.root, "seen");
  await place.refresh(
    "--runner",
    "hadoop",
    ...beforeEachTask(`find ${place.env.TMPDIR}/ccf-work-* -name file.out >>${seen}`),
  );
  expect(readFileSync(seen, "utf8")).toContain("/file.out");
});
