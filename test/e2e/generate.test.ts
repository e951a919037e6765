import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { bundle, ccf, execute, readJson, scratch } from "../support/ccf";
import { componentsOf, isSmaller } from "../support/oracle";

const run = (words, options) => ccf(["generate", ...words.split(" ")], options);
const split = (text) =>
  text
    .split("\n")
    .slice(0, -1)
    .map((line) => line.split("\t"));

async function generate(words) {
  const { status, stdout, stderr } = await run(words);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return split(stdout);
}

const spell = (lines) => lines.map((ids) => ids.join("-"));
const sizesOf = (lines) => componentsOf(lines).map((members) => members.length);
const shareOf = (items, predicate) => items.filter(predicate).length / items.length;

describe("shapes", () => {
  test.each([
    ["chain --nodes 4", "0-1 1-2 2-3"],
    ["hub --nodes 4", "0-1 0-2 0-3"],
    ["grid --width 3 --height 2", "0-1 0-3 1-2 1-4 2-5 3-4 4-5"],
    ["grid --width 1 --height 3", "0-1 1-2"],
    ["clusters --clusters 2 --size 4", "0-1 0-2 1-2 1-3 2-3 4-5 4-6 5-6 5-7 6-7"],
    ["hub --nodes 1", "0-0"],
    ["grid --width 1", "0-0"],
    ["random --edges 0", ""],
  ])("%s", async (words, edges) => {
    expect(spell(await generate(words)).join(" ")).toBe(edges);
  });

  test("each bridge takes away one component", async () => {
    expect(sizesOf(await generate("clusters --clusters 6 --size 10 --bridges 3"))).toEqual([40, 10, 10]);
  });

  test("random edges are even, and never loops", async () => {
    const edges = spell(await generate("random --nodes 3 --edges 60000"));
    expect(edges).toHaveLength(60_000);
    const pairs = ["0-1", "0-2", "1-0", "1-2", "2-0", "2-1"];
    expect([...new Set(edges)].sort()).toEqual(pairs);
    for (const pair of pairs) expect(shareOf(edges, (edge) => edge === pair)).toBeCloseTo(1 / 6, 2);
  });

  test("rmat picks its quarters at 0.57, 0.19, 0.19 and 0.05, at each level anew", async () => {
    const edges = await generate("rmat --scale 5 --edges 2e5");
    expect(edges).toHaveLength(200_000);
    for (let level = 0; level < 5; level++) {
      const quarters = edges.map(([row, column]) => 2 * ((row >> level) & 1) + ((column >> level) & 1));
      [0.57, 0.19, 0.19, 0.05].forEach((chance, quarter) => {
        expect(shareOf(quarters, (value) => value === quarter)).toBeCloseTo(chance, 2);
      });
    }
    expect(shareOf(edges, ([row]) => row === "0")).toBeCloseTo(0.76 ** 5, 2);
  });

  test.each([0, 0.3, 1])("cliques with an overlap of %s", async (overlap) => {
    const groups = await generate(`cliques --groups 5000 --min-size 3 --max-size 6 --overlap ${overlap}`);
    expect(groups).toHaveLength(5000);
    expect([...new Set(groups.map((ids) => new Set(ids).size))].sort()).toEqual([3, 4, 5, 6]);
    expect(sizesOf(groups).length / 5000).toBeCloseTo(1 - overlap, 1);
  });

  test("cliques as edges have the same components, lone nodes too", async () => {
    const words = "cliques --min-size 1 --overlap 0.5";
    const edges = await generate(`${words} --format edges`);
    const partition = (lines) => spell(componentsOf(lines).map((members) => members.sort())).sort();
    expect(edges.every((ids) => ids.length === 2)).toBe(true);
    expect(partition(edges)).toEqual(partition(await generate(words)));
  });

  test("a group may be longer than a chunk of output", async () => {
    const groups = await generate("cliques --groups 2 --min-size 40000 --ids uuid");
    expect(groups.map((ids) => new Set(ids).size)).toEqual([40_000, 40_000]);
  });
});

describe("seeds and shuffles", () => {
  test("a seed gives the same bytes in every version, and another seed others", async () => {
    const words = "rmat --scale 40 --edges 2 --shuffle-ids";
    expect(spell(await generate(words))).toMatchInlineSnapshot(`
      [
        "582551044355-403096070290",
        "691552443738-399179272817",
      ]
    `);
    expect(await generate(`${words} --seed ${2 ** 32 + 1}`)).not.toEqual(await generate(words));
  });

  test.each(["random", "chain", "clusters", "grid", "hub", "rmat", "cliques"])("%s keeps its shape", async (kind) => {
    const [plain, lines, ids] = await Promise.all(
      ["", " --shuffle-lines", " --shuffle-ids"].map((flag) => generate(kind + flag)),
    );
    expect(lines).not.toEqual(plain);
    expect(spell(lines).sort()).toEqual(spell(plain).sort());
    expect(ids).not.toEqual(plain);
    const [before, after] = [plain.flat(), ids.flat()];
    const renamings = new Set(before.map((id, i) => `${id} ${after[i]}`));
    expect([new Set(before).size, new Set(after).size]).toEqual([renamings.size, renamings.size]);
  });
});

describe.each([
  ["int64", /^[1-9]\d{0,18}$/],
  ["uuid", /^[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}$/],
  ["hex", /^[0-9a-f]{32}$/],
])("--ids %s", (form, pattern) => {
  test.each(["chain --nodes 3000", "rmat --scale 48 --edges 3000 --shuffle-ids"])(
    "keeps the order of %s",
    async (words) => {
      const numbers = (await generate(words)).flat();
      const ids = (await generate(`${words} --ids ${form}`)).flat();
      expect(ids.filter((id) => !pattern.test(id))).toEqual([]);
      if (form === "int64") expect(ids.map(BigInt).filter((id) => id >= 2n ** 63n)).toEqual([]);
      const compare = (list) => list.slice(1).map((id, i) => (id === list[i] ? "same" : isSmaller(id, list[i])));
      expect(compare(ids)).toEqual(compare(numbers));
    },
  );
});

test.each([
  ["tree", /Allowed choices are random, chain/],
  ["chain --edges 5", /--edges does not apply to chain\. Its options are --nodes\./],
  ["grid --min-size 5", /--min-size does not apply to grid/],
  ["random --nodes 1", /--nodes must be from 2/],
  ["chain --nodes many", /whole number/],
  ["clusters --clusters 3 --bridges 3", /--bridges must be from 0 to 2, not 3/],
  ["cliques --min-size 4 --max-size 3", /--max-size must be from 4/],
  ["cliques --overlap 1.5", /--overlap must be from 0 to 1/],
  ["rmat --scale 49", /--scale must be from 1 to 48/],
  ["grid --width 1e9", /the number of nodes must be/],
])("%s is a usage error", async (words, message) => {
  expect(await run(words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});

test("an endless graph streams, and a closed pipe ends it quietly", async () => {
  const started = (child) => child.stdout.once("data", () => child.stdout.destroy());
  const { status, stdout, stderr } = await run("chain --nodes 1e14 --shuffle-lines", { started });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  const [[from, to]] = split(stdout);
  expect([Number(from) > 2 ** 32, to - from]).toEqual([true, 1]);
});

describe("-o", () => {
  test("writes a folder, and replaces it only when told", async () => {
    const cwd = scratch();
    expect((await run("chain --nodes 3 -o a/graph", { cwd })).status).toBe(0);
    expect(await run("hub -o a/graph", { cwd })).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/--overwrite/),
    });
    expect(readFileSync(join(cwd, "a/graph/part-00000"), "utf8")).toBe("0\t1\n1\t2\n");
    expect((await run("hub --nodes 3 -o a/graph --overwrite", { cwd })).status).toBe(0);
    expect(readFileSync(join(cwd, "a/graph/part-00000"), "utf8")).toBe("0\t1\n0\t2\n");
    expect(readJson(cwd, "a/graph/_graph.json")).toMatchObject({ kind: "hub", shape: { nodes: 3 }, seed: 1 });
    expect(readdirSync(join(cwd, "a/graph")).sort()).toEqual(["_SUCCESS", "_graph.json", "part-00000"]);
    expect(readdirSync(join(cwd, "a"))).toEqual(["graph"]);
  });

  test("never replaces what it did not write", async () => {
    const cwd = scratch({ "spark/part-00000": "mine", "spark/_SUCCESS": "", file: "mine" });
    await run("chain -o graph", { cwd });
    writeFileSync(join(cwd, "graph/notes"), "mine");
    for (const name of ["spark", "file", "graph"])
      expect((await run(`hub -o ${name} --overwrite`, { cwd })).status).toBe(2);
    for (const name of ["spark/part-00000", "file", "graph/notes"])
      expect(readFileSync(join(cwd, name), "utf8")).toBe("mine");
  });

  test("leaves nothing when it is interrupted", async () => {
    const cwd = scratch();
    const started = (child) =>
      vi.waitUntil(() => readdirSync(cwd).length > 0, 20_000).finally(() => child.kill("SIGTERM"));
    expect((await run("chain --nodes 1e9 -o graph", { cwd, started })).signal).toBe("SIGTERM");
    expect(readdirSync(cwd)).toEqual([]);
  });

  test("leaves nothing when a write fails", async () => {
    const cwd = scratch();
    const command = [process.execPath, bundle("ccf"), ..."generate chain --nodes 1e6 -o graph".split(" ")];
    const result = await execute("sh", ["-c", 'ulimit -f 100; exec "$@"', "sh", ...command], { cwd });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/size limit/) });
    expect(readdirSync(cwd)).toEqual([]);
  });
});

test("-o - is standard output, as for run", async () => {
  const cwd = scratch();
  const { stdout } = await run("clusters --clusters 1 --size 2 -o -", { cwd });
  expect([stdout, readdirSync(cwd)]).toEqual(["0\t1\n", []]);
});
