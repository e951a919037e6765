import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { printComparisons } from "../../../scripts/bench/baseline";
import { measure } from "../../../scripts/bench/measure";
import { checkLabels, enterCcf, LABELS, race } from "../../../scripts/bench/race";
import { scratch } from "../../support/ccf";

const benchIn = (folder, more) => ({
  runs: 2,
  budget: 1e6,
  scratch: folder,
  signal: new AbortController().signal,
  ...more,
});
const shell = (name, script) => ({
  name,
  argv: ["sh", "-c", `printf ${name} >>../order; ${script}`],
  stdout: LABELS,
  check: checkLabels,
});
const RIGHT = "printf '1\\t1\\n2\\t1\\n'";

test("entrants alternate, and one that fails or disagrees gets no figures and fails the benchmark", async () => {
  const folder = scratch();
  const told = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  onTestFinished(() => {
    told.mockRestore();
    process.exitCode = 0;
  });
  const entrants = [
    shell("a", RIGHT),
    shell("b", "printf '1\\t1\\n2\\t2\\n'"),
    shell("c", "exit 7"),
    shell("d", RIGHT),
  ];
  expect(await race(entrants, benchIn(folder))).toMatchObject([
    { name: "a", runs: 2 },
    { name: "d", runs: 2 },
  ]);
  expect(readFileSync(join(folder, "order"), "utf8")).toBe("abcdad");
  expect(told.mock.calls.join()).toMatch(/components differ: b .*c failed: exit 7/s);
  expect(process.exitCode).toBe(1);
});

test("an entrant beyond the budget runs once", async () => {
  expect(await race([shell("a", RIGHT)], benchIn(scratch(), { budget: 0 }))).toMatchObject([{ runs: 1 }]);
});

test("a baseline runs ccf's commands and no other, and must give the same labels", async () => {
  const folder = scratch({
    edges: "1 2\n",
    "good/ccf.cjs": 'console.log("1\\t1\\n2\\t1")',
    "bad/ccf.cjs": 'console.log("1\\t2\\n2\\t2")',
  });
  const [told, printed] = [vi.spyOn(process.stderr, "write"), vi.spyOn(console, "log")].map((spy) =>
    spy.mockReturnValue(true),
  );
  onTestFinished(() => {
    vi.restoreAllMocks();
    process.exitCode = 0;
  });
  for (const build of ["good", "bad"]) {
    const bench = benchIn(folder, { runs: 1, baseline: join(folder, build, "ccf.cjs") });
    await race([enterCcf(build, join(folder, "edges")), shell("a", RIGHT)], bench);
  }
  printComparisons();
  expect(printed.mock.calls.slice(3).flat()).toEqual([expect.stringMatching(/^\| good \| .*×/)]);
  expect(told.mock.calls.join()).toMatch(/differ: the baseline's bad/);
  expect(readFileSync(join(folder, "order"), "utf8")).toBe("aa");
});

test.skipIf(process.platform !== "linux")("the peak is that of all processes together", async () => {
  const folder = scratch({
    "hold.cjs": `const fs = require("node:fs");
      globalThis.held = Buffer.alloc(100 << 20, 1);
      fs.appendFileSync("ready", "x");
      setInterval(() => fs.statSync("ready").size === 3 && setTimeout(process.exit, 700), 20);`,
  });
  const argv = ["sh", "-c", '"$0" hold.cjs & "$0" hold.cjs & "$0" hold.cjs; wait', process.execPath];
  const { resident, unshared } = await measure({ argv }, folder, benchIn(folder));
  expect(unshared).toBeGreaterThan(300 << 20);
  expect(resident).toBeGreaterThan(unshared);
});
