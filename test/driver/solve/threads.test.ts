// What only the engine of threads can get wrong: workers that start late, and what a step holds or leaves open.
import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { applyKey, drawKey } from "../../../lib/base/scratch-cipher";
import { Graph } from "../../../lib/blocks/kinds";
import { byKey } from "../../../lib/steps/by-key";
import { defineStep, mapRecords } from "../../../lib/steps/step";
import { ccf, rowsOf, tsv } from "../../support/ccf";
import { range } from "../../support/graphs";
import { withEngine } from "../../support/steps";

// The pipe is too short to start a worker, and the table that it fills is large enough for the next step to start one.
test("a worker that starts after the labelling lists the records, and no values of keys", async () => {
  const rows = range(40_000).map((i) => `${"r".repeat(180)}${i},v${i >> 1}\n`);
  const flags = ["--id", "id", "--link-on", "key", "--output-format", "groups"];
  const { stdout, stderr } = await ccf(["run", "-", ...flags], { input: `id,key\n${rows.join("")}` });
  const groups = range(20_000).map((i) => `${2 * i}\t${2 * i + 1}`);
  expect(rowsOf(stdout.replaceAll("r".repeat(180), "")), stderr).toEqual(groups.sort());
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
