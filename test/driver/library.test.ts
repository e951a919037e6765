// The library as a program meets it: by the package's name, in a process of its own where that matters.
import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { execute, ROOT, readJson, rowsIn, scratch, tsv, utf8 } from "../support/ccf";
import { anyGraph, anyOrder, pathThrough, randomEdges, range } from "../support/graphs";
import { expectedRows } from "../support/oracle";

const { connectedComponents, run } = createRequire(join(ROOT, "package.json"))("ccf-streaming");

const EDGES = [...pathThrough([3, 10, 2]), [7, 8]];

function setUp(edges = tsv(EDGES)) {
  const folder = scratch({ edges });
  return { folder, request: { inputs: [join(folder, "edges")], output: join(folder, "out"), workDir: folder } };
}

describe("run", () => {
  test("takes keys, a limit on degrees and an array of thresholds", async () => {
    const { request } = setUp("id,email,p\n1,a,0.9\n2,a,0.9\n3,a,0.2\n");
    const options = { id: ["key", "id"], linkOn: ["email"], score: "p", maxDegree: 2 };
    await expect(run({ ...request, ...options, thresholds: "0.5" })).rejects.toThrow("an array of numbers");
    for (const linkOn of [[], ["email,p"], [null]])
      await expect(run({ ...request, ...options, linkOn })).rejects.toThrow("an array of one or more names");
    const { hubs } = await run({ ...request, ...options, thresholds: [0.5, 0.1] });
    expect(rowsIn(request.output)).toEqual(["1\t1\t1", "2\t1\t2", "3\t3\t3"]);
    expect(hubs).toEqual({ count: 1, largest: [{ id: "a", key: "email", degree: 3 }] });
  });

  test.each(["auto", "star"])(
    "with %s writes the folder, tells its progress and gives the summary",
    async (algorithm) => {
      const { request } = setUp();
      const seen = [];
      const summary = await run({ ...request, algorithm, onProgress: (progress) => seen.push(progress) });
      expect(rowsIn(request.output)).toEqual(expectedRows(EDGES));
      expect(summary).toEqual(readJson(request.output, "_summary.json"));
      expect(seen.at(-1).step).toBe("writing");
      const done = seen.filter(({ fraction }) => fraction === 1).map(({ step }) => step);
      if (algorithm === "star") expect(done).toContain("large-star 1, reduce");
    },
  );

  test.each([
    ["while it reads", "auto", /reading/],
    ["during a job", "ccf", /iterate 1, reduce/],
    ["just before it publishes", "auto", /writing/],
  ])("stops at a signal %s, with its reason and no output", async (_, algorithm, when) => {
    const copies = String(when) === "/reading/" ? 2000 : 1;
    const { request } = setUp(Buffer.concat(Array(copies).fill(tsv(randomEdges(1000, 2000)))));
    const controller = new AbortController();
    const reason = new Error("enough");
    const onProgress = ({ step }) => when.test(step) && controller.abort(reason);
    await expect(run({ ...request, algorithm, signal: controller.signal, onProgress })).rejects.toBe(reason);
    expect(existsSync(request.output)).toBe(false);
  });

  test("does nothing if the signal has already fired", async () => {
    const { folder, request } = setUp();
    await expect(run({ ...request, signal: AbortSignal.abort("no") })).rejects.toBe("no");
    expect(readdirSync(folder)).toEqual(["edges"]);
  });

  test.each([
    [{ minscore: 0.9 }, 2, 'no option "minscore"'],
    [{ memory: "512M" }, 2, "memory must be a whole number"],
    [{ output: undefined }, 2, "`output`"],
    [{ inputs: [join(ROOT, "no such file")] }, 3, "no such file"],
    [{ maxComponentSize: 2 }, 6, "has 3 nodes"],
  ])("rejects %j with the command's exit code", async (options, exitCode, words) => {
    const failure = { name: "CcfError", exitCode, message: expect.stringContaining(words) };
    await expect(run({ ...setUp().request, ...options })).rejects.toMatchObject(failure);
  });

  test("runs several at once", async () => {
    const graphs = range(3).map((seed) => randomEdges(50, 40, String, seed));
    const requests = graphs.map((edges) => setUp(tsv(edges)).request);
    await Promise.all(requests.map((request) => run(request)));
    expect(requests.map(({ output }) => rowsIn(output))).toEqual(graphs.map((edges) => expectedRows(edges)));
  });

  test("leaves the program able to start others, however often it is called", async () => {
    const { request } = setUp();
    for (const _ of range(8)) {
      await run({ ...request, overwrite: true });
      connectedComponents(EDGES);
      expect((await execute("true", [])).status).toBe(0);
    }
  });

  test("never prints, exits or takes the process's signals, and lets it end", async () => {
    const { request } = setUp("source,target\n1,2\nbad\n");
    const program = `
      import { run } from "ccf-streaming";
      const request = ${JSON.stringify(request)};
      let handlers = 0;
      const onProgress = () => { handlers += process.listenerCount("SIGINT") + process.listenerCount("SIGTERM"); };
      const { exitCode } = await run(request).catch((error) => error);
      const { notices } = await run({ ...request, maxBadLines: 1, algorithm: "ccf", compressEvery: 1, onProgress });
      console.log(JSON.stringify({ exitCode, handlers, notices }));`;
    const { status, stdout, stderr } = await execute(process.execPath, ["--input-type=module", "-e", program], {
      cwd: ROOT,
    });
    expect([status, stderr]).toEqual([0, ""]);
    const notices = expect.arrayContaining([expect.stringContaining("--compress-every")]);
    expect(JSON.parse(stdout)).toEqual({ exitCode: 3, handlers: 0, notices });
  });
});

describe("connectedComponents", () => {
  test("agrees with breadth-first search", () => {
    const property = fc.property(anyGraph, anyOrder, (edges, order) => {
      const labels = connectedComponents(edges, { order });
      const bytes = edges.map((ids) => ids.map(utf8));
      expect([...labels].map((row) => utf8(row.join("\t"))).sort()).toEqual(expectedRows(bytes, order));
    });
    fc.assert(property, { numRuns: 100 });
  });

  test("takes any iterables, and gives back the values that it was passed", () => {
    const labels = connectedComponents(new Set([new Set([10, 9n, "x"]), ["10", 11], [-1], []]).values());
    expect([...labels]).toEqual([...[10, 9n, "x", "10", 11].map((id) => [id, 9n]), [-1, -1]]);
  });

  test.each([
    ["natural", [`-${"9".repeat(37)}8`, `-${"9".repeat(37)}7`, -1, "9007199254740992", 9007199254740993n, "-0", "007"]],
    ["text", [10, "100", 9, "prefix-1", "prefix-2", "\u00e9z", "\u00eaa", "\uffff", "\u{10000}"]],
  ])("in %s order, tells apart IDs that start alike", (order, sorted) => {
    for (const [i, id] of sorted.entries())
      expect(connectedComponents([sorted.slice(i).reverse()], { order }).get(sorted.at(-1))).toBe(id);
  });

  test("may be called by the iterable that it reads", () => {
    function* groups() {
      yield [3, 2];
      yield connectedComponents([[5, 6], [7]]).values();
    }
    expect([...connectedComponents(groups()).values()]).toEqual([2, 2, 5, 5]);
  });

  test("grows with the graph", () => {
    const edges = randomEdges(100_000, 60_000, (node) => (node % 2 ? `id-${node}` : String(node * 977)));
    expect([...connectedComponents(edges)].map((row) => row.join("\t")).sort()).toEqual(expectedRows(edges));
  });

  test.each([[["a", 2 ** 53]], [[1.5]], [["a", null]], [["a", ""]], [["a\tb"]], [[" a"]], [["\ud800"]], ["ab"]])(
    "refuses %j, and names the group",
    (group) => expect(() => connectedComponents([[1, 2], group])).toThrow(/^group 2: /),
  );
});

test("the example runs", async () => {
  const { status, stdout } = await execute(process.execPath, [join(ROOT, "examples/library.mjs")]);
  expect([status, stdout]).toEqual([0, "di is with ann\n9 nodes in 3 components\n"]);
});
