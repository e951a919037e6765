// What only the engine of threads can get wrong: workers that start late, and what a step holds or leaves open.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { applyKey, drawKey } from "../../../lib/base/scratch-cipher";
import { Graph } from "../../../lib/blocks/kinds";
import { byKey } from "../../../lib/steps/by-key";
import { defineStep, mapRecords } from "../../../lib/steps/step";
import { tsv } from "../../support/ccf";
import { range } from "../../support/graphs";
import { readRows, withEngine } from "../../support/steps";

// A pipe may be too short to start a worker, and the table that it fills large enough for the next step to start one.
test("a worker that starts after the labelling lists the records, and no values of keys", async () => {
  const input = `id,key\n${range(3000)
    .map((i) => `r${1000 + i},v${i >> 1}\n`)
    .join("")}`;
  await withEngine("threads", { input }, { id: "id", linkOn: "key" }, async (engine) => {
    const { pool, labelling } = engine;
    pool.size = labelling.limits.table.threads = 2;
    const { labels } = await engine.label([engine.input]);
    pool.startWorkers();
    // The main thread leaves all rows to the worker.
    pool.host.runTasks = () => true;
    expect(await readRows(engine, labels)).toEqual(range(3000, 1000).map((i) => `r${i}\tr${i & ~1}`));
  });
});

const failAfterSpilling = defineStep({
  name: "fail-after-spilling",
  map: (task) => mapRecords(task, {}, [Graph.edge]),
  reduce(task) {
    const reducer = byKey(task, () => {}, { memoryShare: 0.001 });
    return {
      ...reducer,
      endPartition() {
        throw new Error("the disk is full");
      },
    };
  },
});

test.runIf(process.platform === "linux")("a step that fails leaves no scratch file open", async () => {
  const input = tsv(range(20_000).map((i) => [i, i + 1]));
  await withEngine("threads", { input }, { memory: 2 ** 20 }, async (engine) => {
    const edges = await engine.keep([engine.input]);
    const before = readdirSync("/proc/self/fd").length;
    await expect(engine.run(failAfterSpilling(), edges)).rejects.toThrow("the disk is full");
    expect(readdirSync("/proc/self/fd").length).toBe(before);
  });
});

test("the cipher's buffers do not pile up", () => {
  const [key, block] = [drawKey(), new Uint8Array(2 ** 16)];
  const held = range(1000).map(() => {
    applyKey(key, 0, block);
    return process.memoryUsage().arrayBuffers;
  });
  expect(Math.max(...held) - Math.min(...held)).toBeLessThan(2 ** 24);
});
