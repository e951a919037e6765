// Several tables and typed values in the commands other than `run`.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ccf, readJson, rowsIn, scratch } from "../support/ccf";

const refresh = (cwd, inputs, ...flags) =>
  ccf(["refresh", ...inputs, "--id", "id", "--state", "state", ...flags], { cwd });

test("explain shows each value as it was written, and as it was compared", async () => {
  const cwd = scratch({ "a.csv": "id,email\n1,Ann@X.test\n", "b.csv": "id,email\n1,ann@x.test\n" });
  const flags = ["--id", "id", "--link-on", "email", "--kinds", "a,b"];
  expect((await ccf(["explain", "a:1", "b:1", "a.csv", "b.csv", ...flags], { cwd })).stdout.split("\n")).toEqual([
    'a:1\temail=Ann@X.test\ta.csv:2\t\tbridge; shared by 2 records; compared as "ann@x.test"',
    "email=ann@x.test\tb:1\tb.csv:2\t\tbridge",
    "",
  ]);
});

test("verify reads Splink's clusters of several tables, with the records that are in no pair", async () => {
  const clusters = "cluster_id,source_dataset,unique_id,name\na-__-1,a,1,x\na-__-1,b,1,x\nb-__-2,b,2,y\n";
  const pairs = "source_dataset_l,unique_id_l,source_dataset_r,unique_id_r\na,1,b,1\n";
  const cwd = scratch({ "pairs.csv": pairs, "right.csv": clusters, "wrong.csv": clusters.replace("b-__-2", "a-__-1") });
  const flags = ["--kinds", "@source_dataset_l,@source_dataset_r", "--partition-only"];
  const verify = (labels) => ccf(["verify", "pairs.csv", ...flags, "--labels", labels], { cwd });
  const [right, wrong] = await Promise.all([verify("right.csv"), verify("wrong.csv")]);
  expect(right.status, right.stderr).toBe(0);
  expect(wrong).toMatchObject({ status: 6, stdout: expect.stringContaining('"b:2"') });
});

test("a state that was linked byte for byte recomputes once, and its entities merge", async () => {
  const cwd = scratch({ "in/0.csv": "id,email\n1,A@x\n2,a@x\n" });
  await refresh(cwd, ["in"], "--link-on", "email:exact", "--lasting-ids");
  const path = join(cwd, "state/current/_manifest.json");
  const { comparison: _, options, ...manifest } = readJson(path);
  writeFileSync(path, JSON.stringify({ ...manifest, options: { ...options, linkOn: "email" } }));
  const entities = rowsIn(join(cwd, "state/current")).map((row) => row.split("\t")[2]);
  await refresh(cwd, ["in"], "--link-on", "email");
  expect(readJson(cwd, "state/current/_summary.json").refresh).toMatchObject({
    reason: expect.stringContaining("byte for byte"),
    entities: { merged: 1, created: 0 },
  });
  expect(entities).toContain(rowsIn(join(cwd, "state/current"))[1].split("\t")[2]);
  writeFileSync(join(cwd, "in/1.csv"), "id,email\n3,A@X\n");
  await refresh(cwd, ["in"], "--link-on", "email");
  expect(readJson(cwd, "state/current/_summary.json")).toMatchObject({
    components: 1,
    refresh: { mode: "incremental" },
  });
});

test.for([
  ["dates of two sorts", "crm/1.csv", "id,born\n3,04/03/1970\n", /files that were read before.*born:dmy/],
  ["two tables that both count from 1", "shop/0.csv", "id,born\n1,1980-01-01\n2,1980-01-02\n", /--kinds crm,shop/],
])("a refresh sees %s that meet only across generations", async ([, name, content, message]) => {
  const cwd = scratch({ "crm/0.csv": "id,born\n1,1970-03-04\n2,1970-03-05\n", "shop/.keep": "" });
  expect((await refresh(cwd, ["crm", "shop"], "--link-on", "born")).status).toBe(0);
  writeFileSync(join(cwd, name), content);
  expect(await refresh(cwd, ["crm", "shop"], "--link-on", "born")).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(message),
  });
});

test.for([[[]], [["--local-limit", "9"]], [["--algorithm", "star", "--reducers", "1", "--omit-roots"]]])(
  "the first run names a value that joins a suspicious number of records, with %j",
  async ([flags]) => {
    const rows = Array.from({ length: 60 }, (_, id) => `${id},${id < 30 ? "Shop@X" : `${id}@x`}\n`);
    const cwd = scratch({ "in.csv": `id,email\n${rows.join("")}` });
    const { stderr } = await ccf(["run", "in.csv", "--id", "id", "--link-on", "email", ...flags, "-o", "out"], { cwd });
    expect(stderr).toContain(
      'has 30 records, and the next 1. The values that the most records share in it: email "shop@x" (30',
    );
    expect(stderr.match(/compared as|skipped/g)).toHaveLength(2);
    expect(readJson(cwd, "out/_summary.json")).toMatchObject({ edges: 60, nodes: 60, skipped: { headers: 1 } });
    expect(rowsIn(join(cwd, "out"))).toHaveLength(flags.includes("--omit-roots") ? 29 : 60);
  },
);
