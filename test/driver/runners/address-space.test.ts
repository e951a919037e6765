// test/yarn/strict.test.ts has the check itself. This runs on each version of Node, which all reserve other amounts.
import { symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { planRemoteInput } from "../../../driver/input/remote";
import { sizeContainer } from "../../../driver/runners/hadoop/containers";
import { shipPlainly } from "../../../driver/runners/ship";
import { degrees } from "../../../lib/features/hubs";
import { contract, finish } from "../../../lib/rounds/contract";
import { largeStar } from "../../../lib/rounds/large-star";
import { smallStar } from "../../../lib/rounds/small-star";
import { listTaskFlags, tableBytesWithin } from "../../../lib/task/memory";
import { bundle, execute, scratch } from "../../support/ccf";
import { bytesOf, fixture } from "../../support/parquet";
import { recordingContext } from "../../support/read";
import { stepVariables } from "../../support/steps";

/** What a task's JVM reserves with the driver's options. */
const JVM_MB = 1700;
const { nodeBytes, totalMb } = sizeContainer(undefined, {});
const LEFT_MB = 2.1 * totalMb - JVM_MB;

async function reservedMb(task, isChecked, { env: given = {}, ...options } = {}) {
  const report = 'process.on("exit", () => console.error(require("fs").readFileSync("/proc/self/status", "utf8")));';
  const flags = [...listTaskFlags(nodeBytes), "--require", join(scratch({ "report.cjs": report }), "report.cjs")];
  const env = {
    CCF_TABLE_BYTES: String(tableBytesWithin(nodeBytes)),
    MALLOC_ARENA_MAX: "4",
    CONTAINER_ID: "container_1_0001_01_000001",
    mapreduce_task_ismap: String(task.endsWith("mapper")),
    [`mapreduce_${task.endsWith("mapper") ? "map" : "reduce"}_memory_mb`]: String(totalMb),
    yarn_nodemanager_vmem_check_enabled: String(isChecked),
    yarn_nodemanager_vmem_pmem_ratio: "2.1",
    ...stepVariables(contract()),
    ...given,
  };
  const { status, stderr } = await execute(process.env.CCF_TEST_NODE ?? process.execPath, [...flags, bundle(task)], {
    env,
    input: task.endsWith("mapper") ? "b\ta\n" : "",
    ...options,
  });
  expect(status, stderr).toBe(0);
  expect(stderr).toContain("RowsOut");
  expect(stderr).not.toContain("InputRefusals");
  return Number(/^VmPeak:\s*(\d+)/m.exec(stderr)[1]) / 1024;
}

describe.runIf(process.platform === "linux")("a default task", () => {
  const STEPS = [finish({}), smallStar({ round: 1 }), largeStar(), degrees({ maxDegree: 1 })];
  test.each(STEPS.flatMap((step) => ["mapper", "reducer"].map((phase) => [step.name, phase, step])))(
    "fits YARN's virtual-memory check: %s's %s",
    async (_, phase, step) =>
      expect(await reservedMb(`step-${phase}`, true, { env: stepVariables(step) })).toBeLessThan(LEFT_MB),
  );

  test.each(["pyarrow.parquet", "pyarrow-zstd.parquet"])("fits it with %s and --exclude", async (name) => {
    const cwd = scratch({ excluded: "a\n" });
    const options = { columns: "text_l,text_r", exclude: join(cwd, "excluded") };
    const ship = (shipped, content) => shipPlainly(cwd, shipped, content);
    const { raw } = await planRemoteInput([fixture(name)], options, recordingContext().context, ship);
    symlinkSync(bundle("parquet"), join(cwd, basename(bundle("parquet"))));
    const input = Buffer.concat([bytesOf(name), Buffer.from("\n")]);
    expect(await reservedMb("step-mapper", true, { env: raw.env, cwd, input })).toBeLessThan(LEFT_MB);
  });

  test("reserves more where there is no check", async () => {
    expect(await reservedMb("step-mapper", false)).toBeGreaterThan(100 + (await reservedMb("step-mapper", true)));
  });
});
