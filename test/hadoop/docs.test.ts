// The commands that docs/hadoop.md and the README show for a cluster, as they stand there.
import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bundle, ccf, ROOT, rowsOf, scratch } from "../support/ccf";
import { useHadoop } from "../support/hadoop";
import { expectedRows } from "../support/oracle";
import { blocksOf } from "../support/pages";

const [withDriver, byHand, ...others] = blocksOf("docs/hadoop.md");

async function paste(hadoop, block, files) {
  const cwd = scratch(files);
  const bin = scratch();
  symlinkSync(bundle("ccf"), join(bin, "ccf"));
  const env = { PATH: `${bin}:${hadoop.env.PATH}`, CCF_HOME: ROOT };
  const { status, stdout, stderr } = await hadoop.execute("sh", ["-ec", block], { cwd, env });
  expect(status, stdout + stderr).toBe(0);
  return rowsOf(readFileSync(join(cwd, "labels.tsv"), "latin1"));
}

test("no block of commands is left out", () => expect(others).toEqual([]));

describe("on YARN", () => {
  const hadoop = useHadoop("yarn");

  test("with the driver", async () => {
    const { stdout } = await ccf(/^ccf (generate .*) -o /m.exec(withDriver)[1].split(" "));
    expect(await paste(hadoop, withDriver)).toEqual(expectedRows(rowsOf(stdout).map((row) => row.split("\t"))));
  });

  test("the README's", async () => {
    const block = [
      "hadoop fs -mkdir /data && hadoop fs -put edges /data/edges",
      blocksOf("README.md")[1],
      "hadoop fs -cat '/data/labels/part-*' > labels.tsv",
    ];
    expect(await paste(hadoop, block.join("\n"), { edges: "3 2\n2 1\n" })).toEqual(["1\t1", "2\t1", "3\t1"]);
  });
});

describe("in local mode", () => {
  const hadoop = useHadoop("local");

  test("by hand", async () => {
    const rows = await paste(hadoop, byHand, { "edges.txt": "# a comment\n10 9\n9 100\n-1 a\n" });
    expect(rows).toEqual(["10\t9", "100\t9", "a\t-1"]);
  });
});
