// Folders, encodings, compression and files that are no edge lists.
import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { scratch } from "../../support/ccf";
import { read, readPaths, refusal, spell } from "../../support/read";

const latin1 = (text) => Buffer.from(text, "latin1");
/** More than one block, and hard to compress. */
const MANY = Array.from({ length: 120_000 }, (_, i) => `${i}\t${(i * 2654435761) % 1e9}`);
const LARGE = `${MANY.join("\n")}\n`;

test("a Spark folder is read at any depth, without its markers", async () => {
  const found = await read({
    "in/dt=1/part-0.csv": "src,dst\na,b\n",
    "in/dt=1/part-1.csv": "",
    "in/dt=1/part-2.csv": "src,dst\n",
    "in/dt=2/part-0.csv.gz": gzipSync("src,dst\nb,c\n"),
    "in/_day=3/part-0.csv": "src,dst\nc,d\n",
    "in/_SUCCESS": "",
    "in/_old/part-9.csv": "x,y\n",
    "in/.part-0.csv.crc": "crc\0\0",
    "in/part-3.csv._COPYING_": "x,y\n",
  });
  expect([spell(found), found.skipped]).toEqual(["c-d a-b b-c", { headers: 4 }]);
});

test("each file has its own layout, and a part with no header takes the columns of the one before", async () => {
  const files = { "in/1.csv": "w,src,dst\n7,1,2\n", "in/2.csv": "8,2,3\n", "in/3.csv": "src;dst;w\n4;5;9\n" };
  expect(spell(await read({ ...files, "in/4.txt": "6 7\n" }))).toBe("1-2 2-3 4-5 6-7");
});

test.for([
  ["keeper,other,distance", "1,2,0.5"],
  ["u,v,key,highway,oneway", "1,2,0,road,no"],
])("a first part with only the header %s gives no edge", async ([header, row]) => {
  const found = await read({ "in/part-0": `${header}\n`, "in/part-1": `${header}\n${row}\n` });
  expect([spell(found), found.warnings]).toEqual(["1-2", ""]);
});

test("a thousand parts are read, and one judgement is said once", async () => {
  const parts = Array.from({ length: 1000 }, (_, i) => [`in/part-${i}.csv`, `src,dst\n${i},x\n`]);
  const found = await read(Object.fromEntries(parts));
  expect([found.edges, found.skipped]).toEqual([1000, { headers: 1000 }]);
  expect(found.notices.split("\n").length).toBeLessThan(3);
});

test("a file is read once, however it is named, and a link to its own folder is not followed", async () => {
  const folder = scratch({ "a[1].txt": "1 2\n", "b.txt": "3 4\n", "_c.txt": "5 6\n" });
  symlinkSync(folder, join(folder, "loop"));
  const inputs = ["a[1].txt", "*.txt", "."].map((name) => join(folder, name));
  expect(spell(await readPaths(inputs))).toBe("1-2 3-4");
});

test.for([
  ["utf8", false],
  ["utf8", true],
  ["utf16le", true],
  ["utf16le", false],
  ["utf16be", true],
  ["utf16be", false],
  ["utf32le", true],
  ["windows-1252", false],
])("%s (with a mark: %s) gives the same IDs, compressed or not", async ([encoding, addBOM]) => {
  const bytes = iconv.encode("Source\tTarget\r\nZoë\tÅsa €\r\n", encoding, { addBOM });
  const options = addBOM || encoding === "utf8" ? {} : { encoding };
  for (const content of [bytes, gzipSync(bytes)]) expect(spell(await read(content, options))).toBe("Zoë-Åsa €");
});

test("UTF-16 keeps its surrogate pairs across chunks", async () => {
  const { pairs } = await read(Buffer.from(`\ufeff${"1😀\t😀😀2\n".repeat(50_000)}`, "utf16le"));
  expect([pairs.length, ...new Set(pairs)]).toEqual([50_000, "1😀\t😀😀2"]);
});

test.for(["windows-1251", "shift_jis"])("--encoding %s", async (encoding) => {
  expect(spell(await read(iconv.encode("1\tЮг\n", encoding), { encoding }))).toBe("1-Юг");
});

test("a byte that the named encoding lacks is refused", async () => {
  const reading = read(latin1("1 \x81\n"), { encoding: "windows-1252" });
  await expect(reading).rejects.toMatchObject(refusal(3, /edges:1: .*--encoding bytes/));
});

test.for(["gzip", "bzip2", "xz", "zstd"])(
  "%s is read in several members, and refused when cut",
  async (tool, { skip }) => {
    const pack = (input) => spawnSync(tool, ["-1", "-c"], { input }).stdout;
    const [small, large] = [pack("a\tb\n"), pack(LARGE)];
    skip(!small, `${tool} is not installed`);
    expect(spell(await read(Buffer.concat([small, small])))).toBe("a-b a-b");
    expect((await read(Buffer.concat([large, small]))).pairs.join()).toBe([...MANY, "a\tb"].join());
    for (const cut of [small.subarray(0, -3), large.subarray(0, -3), large.subarray(0, large.length >> 1)]) {
      await expect(read(cut)).rejects.toMatchObject(refusal(3, `edges: this is a (truncated|damaged) ${tool} file`));
    }
  },
);

test("Hadoop's deflate is read at any level and in several streams, and refused when cut", async () => {
  const [small, large] = [deflateSync("a\tb\n"), deflateSync(LARGE, { level: 1 })];
  for (const level of [1, 2, 6, 9]) expect(spell(await read(deflateSync("a\tb\n", { level })))).toBe("a-b");
  const joined = await read({ "in/000000_0.deflate": Buffer.concat([large, deflateSync(""), small, small]) });
  expect(joined.pairs.join()).toBe([...MANY, "a\tb", "a\tb"].join());
  for (const cut of [small.subarray(0, -1), large.subarray(0, -3), Buffer.concat([large, latin1("1 2\n")])]) {
    await expect(read({ "in/0.deflate": cut })).rejects.toMatchObject(refusal(3, /(truncated|damaged) deflate file/));
  }
  expect([spell(await read("x\x01y\n")), spell(await read("x^2 y\n"))]).toEqual(["x-y", "x^2-y"]);
});

test("zstd is read with its largest window", async ({ skip }) => {
  const { stdout } = spawnSync("zstd", ["--long=31", "-c"], { input: "1 2\n" });
  skip(!stdout, "zstd is not installed");
  expect(spell(await read(stdout))).toBe("1-2");
});

test("nothing after the end of a gzip file is dropped", async () => {
  const joined = Buffer.concat([gzipSync("1 2\n"), Buffer.alloc(4), gzipSync("3 4\n")]);
  await expect(read(joined)).rejects.toMatchObject(refusal(3, /damaged gzip/));
});

test.for([
  ["xlsx", "PK\x03\x04\x14\0\0\0[Content_Types].xml"],
  ["xls", "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0"],
  ["ORC", "ORC\x0a\x06\0\0"],
  ["Avro", "Obj\x01\x04\x16avro.schema"],
  ["SequenceFile", "SEQ\x06\x19org.apache.hadoop.io.Text"],
  ["JSON", '[{"src": 1, "dst": 2},\n{"src": 2, "dst": 3}]\n'],
  ["JSON", "[\n  [1, 2],\n  [2, 3]\n]\n"],
  ["XML", '<?xml version="1.0"?>\n<graphml>\n'],
  ["Pajek", `${`${"% a note".padEnd(60)}\n`.repeat(3000)}*Vertices 2\n1 "a"\n`],
  ["Graphviz", "// made by hand\n/* twice */\ndigraph g {\n a -> b;\n}\n"],
  ["GML", '# note\nCreator "x"\ngraph\n[\n'],
  ["UCINET", "dl n=5\nformat=edgelist1\n"],
  ["SQL", "INSERT INTO pairs VALUES (1,2);\n"],
  ["Polars", "shape: (1, 2)\n\xe2\x94\x8c\xe2\x94\x80\n"],
  ["one cell a line", "-[ RECORD 1 ]\nsrc | 1\ndst | 2\n"],
  ["Git LFS", "version https://git-lfs.github.com/spec/v1\n"],
  ["binary", "\x07\0\0\0\x09\0\0\0\x02\x03\0\0"],
])("%s is refused by name, compressed or not", async ([kind, text]) => {
  for (const content of [latin1(text), gzipSync(latin1(text))]) {
    await expect(read(content)).rejects.toMatchObject(refusal(3, `edges: this is .*${kind}`));
  }
});

test("an ID may start like a binary format", async () => {
  expect(spell(await read("PAR1 ORC\n"))).toBe("PAR1-ORC");
});
