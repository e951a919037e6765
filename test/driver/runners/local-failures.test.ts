// A failure anywhere in `map | sort | reduce` fails the run. The faults go into a copy of the built product.
import { appendFileSync, chmodSync, cpSync, existsSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { execute, ROOT, scratch, tsv } from "../../support/ccf";
import { randomEdges } from "../../support/graphs";

async function expectFailure(breakIt, message) {
  // More than a pipe holds, so that a process that ends early breaks its neighbour's pipe.
  const cwd = scratch({ edges: tsv(randomEdges(20_000, 30_000)), "bin/.keep": "" });
  for (const folder of ["dist", "hadoop-conf"]) cpSync(join(ROOT, folder), join(cwd, folder), { recursive: true });
  const env = { TMPDIR: cwd, REAL_PATH: process.env.PATH, PATH: `${cwd}/bin${delimiter}${process.env.PATH}` };
  breakIt(cwd, env);
  const args = ["dist/ccf.cjs", "run", "edges", "--algorithm", "ccf", "--reducers", "2", "-o", "out"];
  const { status, stderr } = await execute(process.execPath, args, { cwd, env });
  expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(existsSync(join(cwd, "out"))).toBe(false);
}

const FAULTS = [
  ["fails at once", writeFileSync, 'console.error("no luck"); process.exit(7)', "failed \\(exit 7\\): no luck"],
  ["is killed", writeFileSync, 'process.kill(process.pid, "SIGKILL")', "failed \\(SIGKILL\\).*--memory"],
  [
    "fails after its last row",
    appendFileSync,
    '\nprocess.on("exit", () => { process.exitCode = 9 })',
    "failed \\(exit 9",
  ],
];

test.each(["iterate-mapper", "iterate-reducer"].flatMap((task) => FAULTS.map((fault) => [task, ...fault])))(
  "%s %s",
  (task, _, write, code, message) =>
    expectFailure((cwd) => write(join(cwd, `dist/${task}.cjs`), code), `job iterate 1: ${task} ${message}`),
);

test.each(["iterate-mapper", "iterate-reducer"])("%s ends well without doing its work", (task) =>
  expectFailure((cwd) => writeFileSync(join(cwd, `dist/${task}.cjs`), "process.stdin.resume()"), /iterate 1/),
);

test.each([
  ["finds the disk full", "echo 'No space left on device' >&2; exit 2", /sort failed \(exit 2\).*--work-dir/],
  ["fails after its last line", 'sort "$@"; exit 2', /sort failed \(exit 2\)/],
  ["loses a line in silence", 'sort "$@" | sed 1d', /iterate 1/],
  ["uses another order", 'sort -r "$@"', /iterate-reducer failed.*LC_ALL=C/],
])("sort %s", (_, script, message) =>
  expectFailure((cwd) => {
    writeFileSync(join(cwd, "bin/sort"), `#!/bin/sh\nPATH=$REAL_PATH\n${script}\n`);
    chmodSync(join(cwd, "bin/sort"), 0o755);
  }, message),
);

test("sort is not installed", () =>
  expectFailure(
    (cwd, env) => Object.assign(env, { PATH: join(cwd, "bin") }),
    /cannot start sort: it is not installed/,
  ));
