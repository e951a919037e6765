// JSON Lines as files: detection, the choice of fields, and bad input.
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { read, refusal, spell } from "../../support/read";

const lines = (...rows) => rows.map((row) => `${typeof row === "string" ? row : JSON.stringify(row)}\n`).join("");
const EDGE = { src: 1, dst: 2 };
/** More than detection sees. */
const MANY = lines(EDGE).repeat(5000);
const cliquesOf = (columns) => ({ format: "cliques", columns });

test.each([
  ["all digits", lines('{"src":9007199254740993,"dst":-0}', '{"dst":7.0,"src":"007"}'), {}, "9007199254740993-0 007-7"],
  ["nulls that are left out", lines({ dst: 3 }, {}, EDGE, { src: "NULL", dst: " 4 " }), {}, "3-3 1-2 4-4"],
  ["gzip, a mark and CRLF", gzipSync(`\ufeff${JSON.stringify(EDGE)}\r\n\r\n\ufeff{"src":3,"dst":4}`), {}, "1-2 3-4"],
  ["UTF-16", Buffer.from(`\ufeff${lines({ src: "é", dst: "日" })}`, "utf16le"), {}, "é-日"],
  [
    "Windows-1252 beside an escape",
    Buffer.from('{"src":"caf\xe9","dst":"caf\\u00e9"}', "latin1"),
    { encoding: "windows-1252" },
    "café-café",
  ],
  ["a wide row", lines({ p: 0.5, name_l: "a", unique_id_l: 1, tags: [], unique_id_r: 2, name_r: "b" }), {}, "1-2"],
  [
    "nested fields by their names",
    lines({ left: null, right: { id: 3 } }, { left: { id: 1 }, right: { id: 2 } }),
    {},
    "3-3 1-2",
  ],
  ["fields by number", lines({ a: 0, b: 1, c: 2 }, { c: 4, b: 3 }), { columns: "2,3" }, "1-2 3-4"],
  [
    "Python's NaN",
    lines('{"src":1,"dst":2,"p":NaN}', '{"src":3,"dst":4,"p":Infinity}'),
    { score: "p", minScore: 1 },
    "1-1 2-2 3-4",
  ],
  ["lists", lines({ id: 1, docs: [[2], null, 3] }, { id: 4, docs: [] }), cliquesOf("id,docs"), "1-2 1-3 4-4"],
  ["a list of objects", lines({ docs: [{ id: 1, x: 9 }, { id: 2 }] }), cliquesOf("docs.id"), "1-2"],
  ["all fields as a clique", lines({ a: 1, b: [2, 3] }), { format: "cliques" }, "1-2 1-3"],
  [
    "more keys than are remembered",
    lines({ ...Array(5000).fill(0), ...EDGE }).repeat(2),
    { columns: "src,dst" },
    "1-2 1-2",
  ],
  ["kinds", lines({ src: 1, dst: 1, t: "b" }), { kinds: "a,@t" }, "a:1-b:1"],
  ["no rows", "\n", { format: "jsonl" }, ""],
  ["rows with no fields", "{}\n{}\n", {}, ""],
  [
    "parts in another order, or with only nulls in a field",
    {
      "in/1.json": lines({ src: 5 }),
      "in/2.json": lines({ dst: 2, src: 1 }),
      "in/3.json": lines({ dst: 3 }),
      "in/4.json": "",
    },
    { columns: "src,dst" },
    "5-5 1-2 3-3",
  ],
  [
    "a part that takes its fields from the one before",
    { "in/1": lines(EDGE), "in/2": lines({ dst: 3 }) },
    {},
    "1-2 3-3",
  ],
  ["beside text", { "in/a.jsonl": lines(EDGE), "in/b.csv": "src,dst\n2,3\n" }, {}, "1-2 2-3"],
  [
    "lists of IDs",
    { "in/e": lines(EDGE), n: lines({ id: 7, x: 8 }), x: lines({ id: 2 }) },
    { nodes: "n", exclude: "x" },
    "1-1 7-7",
  ],
])("reads %s", async (_, content, options, pairs) => {
  const result = await read(content, options);
  expect([spell(result), result.warnings]).toEqual([pairs, ""]);
});

test("a field may first come long after the first rows", async () => {
  const { pairs, warnings } = await read(MANY + lines({ ...EDGE, twin: 9 }), { columns: "src,twin" });
  expect([pairs.at(-1), warnings]).toEqual(["1\t9", ""]);
});

test("events whose fields vary pass --strict", async () => {
  const events = MANY + lines({ src: 3, page: "home" }, { dst: 4, to: 5 });
  expect((await read(events, { columns: "src,dst", strict: true })).pairs.slice(-2)).toEqual(["3\t3", "4\t4"]);
});

test.each(
  [
    ['{"src":3,"ds', /JSON string from byte 10 is not closed/],
    ['{"src":3,', /ends before its JSON object does/],
    ['{"src":3,"dst":4}{"src":5,"dst":6}', /needs the line's end at byte 18/],
    ['{"src":007,"dst":4}', /needs a comma or } at byte 9/],
    ["[3,4]", /not a JSON object/],
    ['{"src":3,"dst":4,"src":5}', /"src" is given twice/],
    ['{"src":1.5,"dst":4}', /"src" holds a float/],
    ['{"src":1.2345678901234568e+18,"dst":4}', /cannot hold every 64-bit ID/],
    ['{"src":true,"dst":4}', /holds true/],
    ['{"src":{"id":3},"dst":4}', /holds an object/],
    ['{"src":[3],"dst":4}', /is a list.*--format cliques/],
    ['{"src":"\\ud83d","dst":4}', /half a surrogate pair/],
    ['{"src":"\\ude00\\ud83d\\ude00","dst":4}', /half a surrogate pair/],
    ['{"src":"a\\nb","dst":4}', /line break/],
    [`{"src":${"9".repeat(4097)},"dst":4}`, /longer than 4,096 bytes/],
    [`{"src":"${"\\n".repeat(1e6)}","dst":4}`, /"src" is longer than 1 MiB/],
    [`{"src":3,"dst":4,"x":${"[".repeat(1e6)}`, /nested more than 128 levels/],
  ].map(([line, says]) => [line.slice(0, 40), line, says]),
)("%s is a bad line", async (_, line, says) => {
  const content = lines(EDGE, "", line, EDGE);
  await expect(read(content)).rejects.toMatchObject(refusal(3, new RegExp(`edges:3: .*${says.source}`)));
  const skipped = await read(content, { maxBadLines: 1 });
  expect([spell(skipped), skipped.skipped.badLines]).toEqual(["1-2 1-2", 1]);
});

test.each([
  ["a typo", lines(EDGE), { columns: "src,nope" }, 2, /unknown field, "nope". Its fields are "src", "dst"/],
  ["a typo, after all rows", MANY, { score: "p", minScore: 1 }, 2, /unknown field, "p".*--score/],
  [
    "a part of another table",
    { "in/1": lines(EDGE), "in/2": lines({ a: 1, b: 2 }) },
    { columns: "src,dst" },
    2,
    /2: an unknown field/,
  ],
  ["a broken first line", lines('c":1}', EDGE), {}, 3, /edges:1: the line is not a JSON object/],
  ["a score that is none", lines({ ...EDGE, p: "high" }), { score: "p", minScore: 1 }, 3, /not a number/],
  ["a key's rounded float", '{"id":1,"k":1.2345678901234568e18}', { id: "id", linkOn: "k" }, 3, /every 64-bit ID/],
  ["a late field of a clique", MANY + lines({ x: 1 }), { format: "cliques" }, 3, /5001: .*--columns/],
  ["a row of too many values", `{"a":[${"1,".repeat(2 ** 20)}1]}`, cliquesOf("a"), 3, /more than 1,048,576 values/],
  ["text that was said to be JSON Lines", "1,2\n", { format: "jsonl" }, 3, /none of its first lines/],
  ["a cut gzip file", gzipSync(MANY).subarray(0, 100), {}, 3, /truncated/],
  ["a list of objects", `[\n${JSON.stringify(EDGE)},\n${JSON.stringify(EDGE)}\n]`, {}, 3, /JSON.*one object/],
  ["an indented object", JSON.stringify(EDGE, null, 2), {}, 3, /JSON.*one object/],
  ["the default of pandas", '{"src":{"0":1,"1":2},"dst":{"0":2,"1":3}}', {}, 3, /one JSON document/],
  [
    "a graph of NetworkX",
    '{"nodes":[{"id":1}],"links":[{"source":1,"target":2}]}',
    { format: "cliques" },
    3,
    /one JSON document/,
  ],
])("refuses %s", (_, content, options, code, says) =>
  expect(read(content, options)).rejects.toMatchObject(refusal(code, says)),
);
