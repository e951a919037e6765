import fc from "fast-check";
import { expect, test } from "vitest";
import { ccf, scratch, tsv } from "../../../support/ccf";

async function explain(files, args, options = {}) {
  const result = await ccf(["explain", ...args], { cwd: scratch(files), ...options });
  const rows = result.stdout.split("\n").slice(0, -1);
  return { ...result, rows: rows.map((row) => row.split("\t")) };
}

/** By breadth-first search over whole lines. Infinite if there is no path. */
function distance(lines, from, to) {
  let reached = new Set([from]);
  for (let steps = 0; steps <= lines.length; steps++) {
    if (reached.has(to)) return steps;
    reached = new Set([...reached, ...lines.filter((ids) => ids.some((id) => reached.has(id))).flat()]);
  }
  return Number.POSITIVE_INFINITY;
}

const id = fc.noBias(fc.nat(39)).map((n) => (n % 3 === 0 ? `n${n}` : String(n)));
const linesOf = (least, most, count) =>
  fc.array(fc.array(id, { minLength: least, maxLength: most }), { minLength: count, maxLength: count });

test.each([
  ["edges", linesOf(2, 2, 42), ["--no-header"]],
  ["cliques", linesOf(1, 4, 26), ["--format", "cliques", "--no-header"]],
])("chains of %s are shortest, stand in the input, and have their bridges and cuts marked", async (_, graphs, args) => {
  const lengths = [];
  for (const lines of fc.sample(graphs, { numRuns: 25, seed: 7 })) {
    const [a, b] = [lines[0][0], lines.at(-1).at(-1)];
    const { status, rows, stderr } = await explain({ e: tsv(lines) }, [a, b, "e", ...args]);
    const length = distance(lines, a, b);
    lengths.push(length);
    expect([status, rows.length], stderr).toEqual(length === Number.POSITIVE_INFINITY ? [6, 0] : [0, length]);
    if (rows.length === 0) continue;
    expect([a, ...rows.map(([, to]) => to)]).toEqual([...rows.map(([from]) => from), b]);
    const areApart = (rest) => distance(rest, a, b) === Number.POSITIVE_INFINITY;
    for (const [from, to, place, , remarks] of rows) {
      const index = Number(place.replace("e:", "")) - 1;
      expect(lines[index]).toEqual(expect.arrayContaining([from, to]));
      expect(remarks.includes("bridge")).toBe(areApart(lines.toSpliced(index, 1)));
    }
    const cuts = rows
      .slice(1)
      .flatMap(([node]) => (areApart(lines.map((ids) => ids.filter((id) => id !== node))) ? [node] : []));
    const named = /every chain passes through (?:the hub )?"(.*)"/.exec(stderr)?.[1];
    expect(cuts.length === 0 ? [undefined] : cuts).toContain(named);
  }
  expect(lengths).toContain(Number.POSITIVE_INFINITY);
  expect(lengths.filter((length) => length > 2 && length < 99).length).toBeGreaterThan(3);
});

const spokes = Array.from({ length: 40 }, (_, i) => `none@x,p${i}@x,0.99\n`).join("");
const MATCHES = {
  "in/1.csv": "id_l,id_r,p\nann@x,al@x,0.97\n\n# checked\nal@x,none@x,0.62\nann@x,bo@x,0.1\n",
  "in/2.csv": `id_l,id_r,p\n${spokes}bo@x,none@x,0.95\n`,
};

test("gives file, line and score, and marks the weakest link and the hub", async () => {
  const { rows, stderr } = await explain(MATCHES, ["ann@x", "bo@x", "in", "--score", "p", "--min-score", "0.5"]);
  expect(rows).toEqual([
    ["ann@x", "al@x", "in/1.csv:2", "0.97", "bridge"],
    ["al@x", "none@x", "in/1.csv:5", "0.62", 'weakest link; bridge; hub "none@x" (42 links)'],
    ["none@x", "bo@x", "in/2.csv:42", "0.95", "bridge"],
  ]);
  expect(stderr).toContain('every chain passes through the hub "none@x"');
});

test("its advice parts the two", async () => {
  const args = ["ann@x", "bo@x", "in", "--score", "p", "--min-score"];
  expect((await explain(MATCHES, [...args, "0.63"])).status).toBe(6);
  const { status, stderr } = await explain({ ...MATCHES, junk: "none@x\n" }, [...args, "0.5", "--exclude", "junk"]);
  expect([status, stderr]).toEqual([6, expect.stringContaining('"ann@x" is in a component of 2 nodes')]);
});

test("takes the strongest of the shortest chains, and --score alone", async () => {
  const input = "1 2 0.9\n2 4 0.3\n1 3 0.2\n1 3 0.7\n3 4 0.5\n4 3 0.8\n";
  const { rows } = await explain({}, ["1", "4", "-", "--score", "3"], { input });
  expect(rows).toEqual([
    ["1", "3", "(standard input):4", "0.7", "weakest link"],
    ["3", "4", "(standard input):6", "0.8", ""],
  ]);
});

test("a repeated edge makes no hub", async () => {
  const others = Array.from({ length: 200 }, (_, i) => `${i + 10} ${i + 1000}\n`).join("");
  const { stdout } = await explain({ e: `${"1 2\n".repeat(50)}2 3\n${others}` }, ["1", "3", "e"]);
  expect(stdout).toBe("1\t2\te:1\t\t\n2\t3\te:51\t\tbridge\n");
});

test("counts lines across blocks, and follows a clique across batches", async () => {
  const filler = Array.from({ length: 100_000 }, (_, i) => `f${i} g${i}\n`).join("");
  const clique = Array.from({ length: 3000 }, (_, i) => i).join(" ");
  const { rows } = await explain({ e: `${filler}${clique}\n2999 -5\n` }, ["1", "-5", "e", "--format", "cliques"]);
  expect(rows).toEqual([
    ["1", "2999", "e:100001", "", "bridge; line of 3,000 IDs"],
    ["2999", "-5", "e:100002", "", "bridge"],
  ]);
});

test.each([
  [["7", "007"], 6, /"007" is not in the input/],
  [["7", "9"], 6, /"9" is in another/],
  [["7", "7"], 0, /same ID/],
  [["Zoë", "7"], 0, /joined by 2 links/],
])("%j", async (ends, code, message) => {
  const { status, stderr } = await explain({ e: "7\t8\n9\t9\n8\tZoë\n" }, [...ends, "e"]);
  expect([status, stderr]).toEqual([code, expect.stringMatching(message)]);
});

test("says so when the edges do not fit its memory", async () => {
  const { status, stderr } = await explain({ e: "1 2\n".repeat(600_000) }, ["1", "2", "e", "--memory", "84M"]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/does not fit in 84 MiB/)]);
});
