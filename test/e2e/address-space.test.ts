// Under `ulimit -v`, where the command starts itself again with flags for WebAssembly.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { bundle, execute, rowsOf, scratch } from "../support/ccf";
import { fixture, labelsOf } from "../support/parquet";

const NODE = process.env.CCF_TEST_NODE ?? process.execPath;
const limited = (args, ending = "") => ["-c", `ulimit -v 4000000; exec "$@" ${ending}`, "sh", NODE, ...args];
const ccf = (args, options, ending) => execute("sh", limited([bundle("ccf"), ...args], ending), options);

/** A run, in a process group of its own, that has made its work folder and waits for more input. */
async function startWaiting() {
  const cwd = scratch();
  const args = limited([bundle("ccf"), "run", "-", "--no-header", "--algorithm", "star", "--work-dir", "."]);
  const launcher = spawn("sh", args, { cwd, detached: true });
  launcher.stdin.on("error", () => {}).write("a\tb\n".repeat(500_000));
  await vi.waitUntil(() => readdirSync(cwd).length > 0, 120_000);
  return { cwd, launcher };
}

describe.runIf(process.platform === "linux")("under ulimit -v", () => {
  test.each(["pyarrow.parquet", "pyarrow-zstd.parquet"])("%s is labelled, from a descriptor", async (name) => {
    const run = await ccf(["run", "/dev/fd/7", "--columns", "text_l,text_r"], {}, `7<"${fixture(name)}"`);
    expect(rowsOf(run.stdout), run.stderr).toEqual(labelsOf(["text_l", "text_r"]));
  });

  test("the table of pairs leaves room for the reader", async () => {
    const run = await ccf(["pairs", "-", "--no-header", "--max-degree", "2"], { input: "a\tb\n" });
    expect(run).toMatchObject({ status: 0, stdout: "a\tb\n" });
  });

  test("standard input and exit codes pass through", async () => {
    expect(await ccf(["run", "-", "--no-header"], { input: "b\tb\n" })).toMatchObject({ status: 0, stdout: "b\tb\n" });
    expect(await ccf(["run"])).toMatchObject({ status: 2 });
  });

  test.each([
    ["SIGINT", "both processes", -1],
    ["SIGTERM", "the launcher", 1],
  ])("a run cleans up after %s to %s, and dies of it", async (signal, _, sign) => {
    const { cwd, launcher } = await startWaiting();
    process.kill(sign * launcher.pid, signal);
    expect(await once(launcher, "exit")).toEqual([null, signal]);
    expect(readdirSync(cwd)).toEqual([]);
  });

  test("a run does not outlive a launcher that is killed", async () => {
    const { launcher } = await startWaiting();
    const closed = once(launcher, "close");
    // Otherwise the end of its input would end the run.
    launcher.stdin.destroy = () => launcher.stdin;
    launcher.kill("SIGKILL");
    expect(await closed).toEqual([null, "SIGKILL"]);
  });

  test("the library says what to do", async () => {
    const options = { inputs: [fixture("pyarrow-zstd.parquet")], columns: "text_l,text_r", output: "labels" };
    const script = `require(${JSON.stringify(bundle("index"))}).run(${JSON.stringify(options)})`;
    const { stderr } = await execute("sh", limited(["-e", script]), { cwd: scratch() });
    const [, flag] = /start Node with (--\S+)\./.exec(stderr) ?? [];
    expect(await execute("sh", limited([flag, "-e", script]), { cwd: scratch() })).toMatchObject({ status: 0 });
  });
});
