// Input at URIs that is unfinished, or replaced while it is read. The files lie behind a viewfs mount.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { rowsOf, scratch } from "../support/ccf";
import { useHadoop } from "../support/hadoop";
import { summaryOf } from "../support/summaries";

const hadoop = useHadoop("local");
const URI = "viewfs://test/data";

const outputOf = (name, ...parts) => ({
  ...Object.fromEntries(parts.map((rows, i) => [`${name}/part-0000${i}`, rows])),
  [`${name}/_summary.json`]: JSON.stringify(summaryOf({ nodes: parts.join("").split("\n").length - 1 })),
  [`${name}/_SUCCESS`]: "",
});

test("a folder with _temporary is refused, at any depth and below a pattern", async () => {
  const data = scratch({ "in/a/part-0": "1\t2\n", "in/a/x.tsv": "2\t3\n" });
  for (const folder of ["in/b/_temporary/0", "in/a/_old/_temporary"])
    mkdirSync(join(data, folder), { recursive: true });
  const env = hadoop.withMounts({ data });
  const pairs = (input, ...more) => hadoop.ccf(["pairs", `${URI}/${input}`, ...more], { env });
  for (const input of ["in", "in/*/part-*"]) {
    const { status, stderr } = await pairs(input);
    expect([status, stderr]).toEqual([3, expect.stringContaining(`${URI}/in/b holds _temporary`)]);
  }
  expect(await pairs("in/a")).toMatchObject({ status: 0, stdout: "1\t2\n2\t3\n" });
  expect(await pairs("in/*/part-*", "--accept", "unfinished")).toMatchObject({ status: 0, stdout: "1\t2\n" });
});

test("the parts of an output are read as they stand, all of them or none", async () => {
  const env = hadoop.withMounts({ data: scratch(outputOf("out", "NULL\tNULL\n", "source\tNULL\n")) });
  const all = await hadoop.ccf(["pairs", `${URI}/out/part-*`], { env });
  expect(rowsOf(all.stdout), all.stderr).toEqual(["NULL\tNULL", "source\tNULL"]);
  const one = await hadoop.ccf(["pairs", `${URI}/out/part-00000`], { env });
  expect([one.status, one.stderr]).toEqual([3, expect.stringContaining("its part-00001 is not among the files")]);
});

test.for([
  ["the driver", ["pairs", `${URI}/out`], "*-cat*part-00001*", "mv out old && mv new out"],
  ["lookup", ["lookup", "2", "--labels", `${URI}/out`], "*-cat*part-00001*", "mv out old"],
  ["mappers", ["run", `${URI}/out`, "--work-dir", `${URI}/work`], "jar*", "mv out old && mv new out"],
])("%s cannot read an output that is replaced meanwhile", async ([, args, call, change]) => {
  // The first parts have the same sizes, so only their times tell them apart.
  const data = scratch(outputOf("out", "1\t1\n", "2\t1\n"));
  const next = scratch(outputOf("new", "3\t1\n", "2\t1\n", "1\t1\n"));
  const bin = scratch();
  const script = `case "$*" in ${call}) (cd ${data} && mv ${next}/new . && find new -type f -exec touch -d 2020-01-01 {} + && ${change}) 2>/dev/null;; esac`;
  writeFileSync(join(bin, "hadoop"), `#!/bin/sh\n${script}\nexec ${hadoop.state}/bin/hadoop "$@"\n`, { mode: 0o755 });
  const env = { ...hadoop.withMounts({ data }), PATH: `${bin}:${hadoop.env.PATH}` };
  const { status, stderr } = await hadoop.ccf(args, { env });
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining("was changed, replaced or removed while ccf was reading"),
  ]);
});
