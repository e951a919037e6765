// The rules against a plain model, through text and JSON Lines, with enough rows to cross every inner boundary.
import fc from "fast-check";
import { expect, test } from "vitest";
import { read } from "../../support/read";

const runs = (count) => ({ seed: 24, numRuns: count * Number(process.env.CCF_TEST_RUNS ?? 1) });
const IDS = ["7", "0", "007", "123456789", "-18446744073709551615", "ann", "é", "x".repeat(300), "NULL", ""];
IDS.push("4647b4f4-3077-4ba0-a369-c8f9a3711249", "4647B4F430774BA0A369C8F9A3711249");
const id = fc.constantFrom(...IDS);
const score = fc.constantFrom("0.5", "0.49999999999999999999", "0.4999999999999999", "5e-1", "4.9e-1", "1", "-3", "");
const row = fc.record({
  a: id,
  b: id,
  k: fc.constantFrom("shop", "crm"),
  p: score,
  pad: fc.constantFrom("", "", " ", "\xa0"),
});
const choices = fc.record({
  hasKinds: fc.boolean(),
  hasScore: fc.boolean(),
  nulls: fc.constantFrom(undefined, ["", "0"]),
  excluded: fc.subarray(["7", "ann", "shop:7", "fixed:é", IDS.at(-2)]),
  repeats: fc.constantFrom(1, 1, 300),
});

function modelOf(rows, { hasKinds, hasScore, nulls = ["", "NULL"], excluded }) {
  const pairs = [];
  const skipped = {};
  const skip = (why) => void Object.assign(skipped, { [why]: (skipped[why] ?? 0) + 1 });
  for (const { a, b, k, p } of rows) {
    const nodes = [a, b].flatMap((id, side) => {
      const node = hasKinds ? `${side === 0 ? k : "fixed"}:${id}` : id;
      return (nulls.includes(id) ? skip("nulls") : excluded.includes(node) ? skip("excluded") : node) ?? [];
    });
    const failure = hasScore && (p === "" ? "missingScores" : Number(p) < 0.5 && "lowScores");
    if (nodes.length === 2 && failure) skip(failure);
    pairs.push(...(nodes.length === 2 && !failure ? [nodes.join("\t")] : nodes.map((node) => `${node}\t${node}`)));
  }
  return { pairs, skipped };
}

const FORMATS = {
  edges: (rows) => `k,a,b,p\n${rows.map(({ a, b, k, p, pad }) => `${k},"${a}${pad}",${pad}${b},${p}\n`).join("")}`,
  jsonl: (rows) => rows.map(({ a, b, k, p, pad }) => `${JSON.stringify({ k, a: a + pad, b: pad + b, p })}\n`).join(""),
};

test.each(Object.keys(FORMATS))("%s: nulls, kinds, exclusions and scores apply as in the model", async (format) => {
  const property = fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 20 }), choices, async (some, choice) => {
    const rows = Array(choice.repeats).fill(some).flat();
    const { pairs, skipped } = await read(
      { "in/edges": FORMATS[format](rows), list: choice.excluded.join("\n") },
      {
        ...{ format, columns: "a,b", null: choice.nulls, exclude: "list", accept: ["markers"] },
        ...(format === "edges" && { header: true, sep: "," }),
        ...(choice.hasKinds && { kinds: "@k,fixed" }),
        ...(choice.hasScore && { score: "p", minScore: 0.5 }),
      },
    );
    expect({ pairs, skipped: { ...skipped, headers: undefined } }).toEqual(modelOf(rows, choice));
  });
  await fc.assert(property, runs(60));
});

test("a clique of more IDs than one list holds is linked whole, or not at all", async () => {
  const ids = Array.from({ length: 50_000 }, (_, i) => `n${i}`);
  const text = `a b\nNULL ${ids.join(" ")} \n${ids.join(" ")} bad\x7f\nc d\n`;
  const { pairs, skipped } = await read(text, { format: "cliques", maxBadLines: 1 });
  expect(pairs).toEqual(["a\tb", ...ids.slice(1).map((id) => `n0\t${id}`), "c\td"]);
  expect(skipped).toEqual({ nulls: 1, badLines: 1 });
});

test("a table may have 10,000 columns", async () => {
  const line = (cell) => `${Array.from({ length: 10_000 }, (_, column) => cell(column)).join(",")}\n`;
  const text = line((column) => `c${column}`) + line((column) => column) + line((column) => 2 * column);
  expect((await read(text, { columns: "c9999,c5000" })).pairs).toEqual(["9999\t5000", "19998\t10000"]);
});

test.each([
  ["a bad ID", "src,dst,ssn\na,b,1\nc\x7f,d,078-05-1120\n", /:3: an ID holds a control character: "c\\u007f,d"/],
  ["a short row", "ssn,src,dst\n1,a,b\n078-05-1120,c\n", /:3: expected 3 columns, found 2\. /],
  ["another separator", "src,dst,ssn\na,b,1\ne,f,2\nc;d;078-05-1120\n", /:4: expected \d columns, found 1\. /],
  ["an open quote", 'src,dst,ssn\na,b,1\nc,"d,078-05-1120\n', /:3: a quote opens and does not close\. /],
  ["a quote over two lines", 'src,dst,ssn\na,b,1\nc,"d,078-05-1120\ne",2\n', /:3: an ID holds a line break\. /],
  ["broken JSON", '{"src":1,"dst":2}\n{"src":1,"dst":2}\n{"ssn":"078-05-1120",\n', /:3: the line ends before/],
  ["a bad field", '{"src":1,"dst":2}\n{"src":1.5,"dst":2,"ssn":"078-05-1120"}\n', /:2: .* below 2\^53: "1.5"/],
])("the message for %s quotes no column that was not asked for", async (_, text, expected) => {
  const { message } = await read(text).catch((error) => error);
  expect(message).toMatch(expected);
  const { notices, warnings } = await read(text, { maxBadLines: 1 });
  expect(message + notices + warnings).not.toContain("078-05");
});
