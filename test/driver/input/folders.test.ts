// What the names in a folder mean: columns, files that are no data, and earlier labels.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parquetWriteBuffer } from "hyparquet-writer";
import { describe, expect, test } from "vitest";
import { ccf, scratch } from "../../support/ccf";
import { readPaths, refusal, spell } from "../../support/read";

function readIn(files, inputs = "t", options = {}) {
  const root = scratch(files);
  return readPaths(
    inputs.split(" ").map((input) => join(root, input)),
    options,
  );
}

const WRITERS = {
  csv: (row) => `${Object.keys(row)}\n${Object.values(row)}\n`,
  jsonl: (row) => `${JSON.stringify(row)}\n`,
  parquet: (row) =>
    Buffer.from(
      parquetWriteBuffer({ columnData: Object.entries(row).map(([name, cell]) => ({ name, data: [cell] })) }),
    ),
};

describe.for(Object.keys(WRITERS))("key=value folders above %s", (format) => {
  const table = (rows) =>
    Object.fromEntries(Object.entries(rows).map(([folder, row]) => [`${folder}/part.${format}`, WRITERS[format](row)]));
  const ENDS = table({ "t/src=K%C3%B6ln": { dst: "1" }, "t/src=__HIVE_DEFAULT_PARTITION__": { dst: "2" } });

  test("give a key's part", async () => {
    const files = table({
      "t/Land=DE": { id: "1", tax: "44" },
      "t/Land=DE/x": { id: "2", tax: "44" },
      "t/Land=FR": { id: "3", tax: "44" },
    });
    const { pairs } = await readIn(files, "t", { id: "id", linkOn: "land+tax" });
    const [one, two, three] = ["1", "2", "3"].map((id) => pairs.find((pair) => pair.startsWith(`${id}\t`)).slice(2));
    expect([one === two, one === three]).toEqual([true, false]);
  });

  test("give an edge's end, by name or by guess", async () => {
    expect(spell(await readIn(ENDS, "t", { columns: "dst,src" }))).toBe("1-Köln 2-2");
    for (const input of ["t", "t/*/part*"]) expect(spell(await readIn(ENDS, input))).toBe("1-Köln 2-2");
  });

  test("give a kind and a score", async () => {
    const files = table({ "t/shop=x/p=0.9": { src: "1", dst: "2" }, "t/shop=y/p=0.1": { src: "1", dst: "2" } });
    const read = await readIn(files, "t", { kinds: "@shop,crm", score: "p", minScore: 0.5 });
    expect(spell(read)).toBe("x:1-crm:2 y:1-y:1 crm:2-crm:2");
  });

  test("may hold verdicts", async () => {
    const files = table({ "t/is_match=true": { src: "1", dst: "2" }, "t/is_match=false": { src: "2", dst: "3" } });
    await expect(readIn(files)).rejects.toMatchObject(refusal(3, "--score is_match --min-score 1.*--accept verdicts"));
    expect(spell(await readIn(files, "t", { score: "is_match", minScore: 1 }))).toBe("2-2 3-3 1-2");
    expect(spell(await readIn(files, "t", { accept: ["verdicts"] }))).toBe("2-3 1-2");
  });

  test("give way to a column of the file", async () => {
    expect(spell(await readIn(table({ "t/src=x": { src: "1", dst: "2" } }), "t", { columns: "src,dst" }))).toBe("1-2");
  });

  test("give nothing by guess from above the input, and no guess against a column of the file", async () => {
    const files = table({ "source=crm/t": { id: "1", target: "2" } });
    expect(spell(await readIn(files, "source=crm/t"))).toBe("1-2");
    expect(spell(await readIn(files, "source=crm/t", { columns: "source,target" }))).toBe("crm-2");
    await expect(readIn(files, ".")).rejects.toMatchObject(
      refusal(3, "--columns target,source, or --columns target,id"),
    );
    expect(spell(await readIn(files, ".", { columns: "target,id" }))).toBe("2-1");
  });
});

test.for(["b.csv.tmp", "b.csv.part", "b.csv~", "b.csv.BAK", "b.csv.crdownload", "~$b.csv", "#b.csv#", "new.tmp/b.csv"])(
  "%s is skipped in a folder and by a pattern",
  async (name) => {
    const files = { "t/a.csv": "src,dst\n10,11\n", [`t/${name}`]: "src,dst\n3003,10" };
    for (const input of ["t", "t/*"]) {
      const read = await readIn(files, input);
      expect([spell(read), read.warnings, read.notices]).toEqual(["10-11", "", expect.stringContaining("skipping")]);
    }
    expect(spell(await readIn(files, `t/${name}`))).toBe("3003-10");
  },
);

test("such a name is read where it is asked for, and refused where a shell may have listed it", async () => {
  const files = { "t/a.csv": "a,b\n", "t/b.csv.tmp": "c,d\n", "u/b.csv.tmp": "c,d\n", "dask/0.part": "e,f\n" };
  expect(spell(await readIn(files, "t/*.tmp dask"))).toBe("c-d e-f");
  expect(spell(await readIn(files, "t/{a.csv,b.csv.tmp}", { accept: ["unfinished"] }))).toBe("a-b c-d");
  await expect(readIn(files, "u")).rejects.toMatchObject(refusal(3, "holds only .*b.csv.tmp"));
  await expect(readIn(files, "t/a.csv t/b.csv.tmp")).rejects.toMatchObject(refusal(3, "--accept unfinished"));
  expect(spell(await readIn(files, "t/a.csv t/b.csv.tmp", { accept: ["unfinished"] }))).toBe("a-b c-d");
});

test("an output takes its form from its name, and is refused among the input unless it is named", async () => {
  const cwd = scratch({ "t/edges": "1\t2\n" });
  await ccf(["run", "t", "-o", "t/labels.parquet"], { cwd });
  expect(readdirSync(join(cwd, "t/labels.parquet"))).toContain("part-00000.parquet");
  const read = (...inputs) => readPaths(inputs.map((input) => join(cwd, input)));
  for (const input of ["t", "t/*"])
    await expect(read(input)).rejects.toMatchObject(refusal(3, "labels.parquet is an output of ccf"));
  expect(spell(await read("t/edges", "t/labels.parquet"))).toBe("1-2 1-1 2-1");
});

test("a lone file of labels is known by its columns", async () => {
  const files = { "t/edges.csv": "src,dst\n1,2\n", "t/clusters.csv": "node,component\r\n2,2\r\n3,2\r\n" };
  await expect(readIn(files)).rejects.toMatchObject(refusal(3, "clusters.csv has the columns of an output of ccf"));
  expect(spell(await readIn(files, "t/edges.csv t/clusters.csv"))).toBe("1-2 2-2 3-2");
});
