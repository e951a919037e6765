// The jobs for records, hubs and thresholds, in Hadoop's local mode.
import { join } from "node:path";
import { parquetWriteBuffer } from "hyparquet-writer";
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

test("mappers read each table with its own columns and kind, and their samples reach the driver", async () => {
  const cwd = scratch({
    "crm/part-0.csv": "id,Email,ssn\n1,Ann@X.test,111\n2,b@x.test,111\n3,N/A,\n",
    "shop/part-0.jsonl": '{"no":1,"mail":"B@x.test"}\n{"no":2,"mail":"d@x.test"}\n',
  });
  const inputs = ["crm", "shop"].map((name) => `viewfs://test/data/${name}`);
  const args = [
    "run",
    ...inputs,
    "--id",
    "id/no",
    "--link-on",
    "Email/mail,ssn",
    "--work-dir",
    "viewfs://test/data/work",
  ];
  const options = { cwd, env: hadoop.withMounts({ data: cwd }) };
  const run = await hadoop.ccf([...args, "--kinds", "crm,shop", "-o", "out"], options);
  expect(run, run.stderr).toMatchObject({ status: 0, stderr: expect.not.stringContaining("the driver reads") });
  const rows = ["crm:1\tcrm:1", "crm:2\tcrm:1", "crm:3\tcrm:3", "shop:1\tcrm:1", "shop:2\tshop:2"];
  expect(rowsIn(join(cwd, "out"))).toEqual(rows);
  expect(await hadoop.ccf(args, options)).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("--kinds crm,shop"),
  });
});

test("so they do with Parquet, where a later part may have a column that the first lacks", async () => {
  const table = (columns) =>
    Buffer.from(parquetWriteBuffer({ columnData: Object.entries(columns).map(([name, data]) => ({ name, data })) }));
  const cwd = scratch({
    "crm/part-0.parquet": table({ id: ["1"], email: ["A@x"] }),
    "crm/part-1.parquet": table({ id: ["2"], tel: ["555-1"], email: ["a@x"] }),
    "shop/part-0.parquet": table({ no: ["1", "2"], email: ["b@x", "a@X"] }),
    "events/part-0.jsonl": '{"id":1,"email":"B@X"}\n',
  });
  const inputs = ["crm", "shop", "events"].map((name) => `viewfs://test/data/${name}`);
  const flags = ["--id", "id/no", "--kinds", "crm,shop,events", "--work-dir", "viewfs://test/data/work", "-o", "out"];
  const options = { cwd, env: hadoop.withMounts({ data: cwd }) };
  const run = await hadoop.ccf(["run", ...inputs, ...flags, "--link-on", "email,tel"], options);
  expect(run, run.stderr).toMatchObject({ status: 0, stderr: expect.stringContaining("the driver reads the 1 file") });
  const rows = ["crm:1\tcrm:1", "crm:2\tcrm:1", "events:1\tevents:1", "shop:1\tevents:1", "shop:2\tcrm:1"];
  expect(rowsIn(join(cwd, "out"))).toEqual(rows);
  expect(readJson(cwd, "out/_summary.json").edges).toBe(6);
});
