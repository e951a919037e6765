// Kills and full disks, at every moment of a refresh.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bundle, ccf, execute, readJson, rowsIn } from "../support/ccf";
import { entityModel, tablesIn } from "../support/entities";
import { linesIn, randomEdges, seededRandom, site, trapped } from "../support/refresh";

const THROUGH_JOBS = ["--local-limit", "60", "--reducers", "1"];
const IN_MEMORY = ["--local-limit", "100000"];
const LASTING = "--lasting-ids";
/** The calls by which the tables of a generation with entities reach its draft. */
const OF_ENTITIES = "drafts/.*/(part-|_changes|_events|_redirects)";

const labelsOf = (rows) => rows.map((row) => row.split("\t", 2).join("\t"));

/** A state that grows by one file for each fault. */
async function growing(flags) {
  const roll = seededRandom(11);
  const place = site({ flags: ["--keep", "2", ...flags] });
  let files = 0;
  const first = randomEdges(roll, 100, 401);
  // Jobs take only a batch that has too many IDs for the limit.
  const repeated = flags.includes("--local-limit") ? first : [];
  const grow = () =>
    place.put(`${++files}.tsv`, files === 1 ? first : [...repeated, ...randomEdges(roll, 3, 400 + files)]);
  const model = flags.includes(LASTING) ? entityModel() : undefined;
  const expectFresh = (before) => (model ? model.expectFresh(place) : place.expectFresh(before));
  for (let generation = 1; generation <= 2; generation++) {
    grow();
    await place.refresh(...IN_MEMORY);
    model?.expectFresh(place);
  }
  function expectWhole(before) {
    expect([labelsOf(before), place.expected()]).toContainEqual(labelsOf(place.rows()));
    for (const name of place.generations()) {
      const path = join(place.state, "generations", name);
      const { nodes, refresh } = readJson(path, "_summary.json");
      const { added, removed, relabelled } = refresh.changes;
      const manifest = readJson(path, "_manifest.json");
      const tables = model ? tablesIn(path) : { labels: rowsIn(path), changes: rowsIn(join(path, "_changes")) };
      const written = manifest.entities?.tables ?? {
        labels: { rows: nodes },
        changes: { rows: added + removed + relabelled },
      };
      for (const [table, rows] of Object.entries(tables)) expect(rows).toHaveLength(written[table].rows);
      expect([manifest.generation, existsSync(join(path, "_SUCCESS"))]).toEqual([Number(name), true]);
    }
  }
  return {
    ...place,
    /** Runs `fault` on new input. What it leaves must be whole, and the next refresh right. It is given the first check. */
    async survive(fault) {
      const before = place.rows();
      grow();
      const result = await fault(() => expectWhole(before));
      expectWhole(before);
      const summary = await place.refresh();
      expectFresh(before);
      expect([place.generations().length, place.litter()]).toEqual([2, []]);
      return { ...result, summary };
    },
    async countCalls(match, ...more) {
      const trace = join(place.root, "trace");
      grow();
      expect((await trapped({ match, trace }, place.args(...more), place)).status).toBe(0);
      model?.expectFresh(place);
      return linesIn(trace).length;
    },
  };
}

test("SIGKILL before each change to the disk, publishing and pruning included", async () => {
  const place = await growing([LASTING]);
  const calls = await place.countCalls("");
  const modes = new Set();
  for (let at = 1; at <= calls; at++) {
    const { signal, summary } = await place.survive(() => trapped({ at, signal: "SIGKILL" }, place.args(), place));
    expect(signal).toBe("SIGKILL");
    modes.add(summary.refresh.mode);
  }
  expect([...modes]).toEqual(["incremental", "unchanged"]);
});

test("SIGKILL or no space at each step from a solver's labels to their entities", async () => {
  const place = await growing([LASTING]);
  // An empty table is written by other calls, so their number differs from one generation to the next.
  for (let at = 1; ; at++) {
    const trace = join(place.root, `trace-${at}`);
    const trap = { match: OF_ENTITIES, at, trace, ...(at % 2 ? { signal: "SIGKILL" } : { code: "ENOSPC" }) };
    const { signal, stderr } = await place.survive(() => trapped(trap, place.args("--full"), place));
    if (linesIn(trace).length < at) return expect(at).toBeGreaterThan(8);
    expect(signal ?? stderr).toMatch(/^SIGKILL|^ccf: the disk is full/);
  }
});

test("SIGKILL at every job boundary; the next refresh goes on from there", async () => {
  const place = await growing(THROUGH_JOBS);
  const match = "writeFile .*/journal/";
  const steps = await place.countCalls(match);
  expect(steps).toBeGreaterThan(3);
  const { summary } = await place.survive(async (expectWhole) => {
    // Each refresh records the step that the one before lost, and dies before it records the next.
    for (let step = 0; step < steps; step++) {
      const trace = join(place.root, `trace-${step}`);
      const { signal } = await trapped({ match, trace, at: step ? 2 : 1, signal: "SIGKILL" }, place.args(), place);
      const reached = linesIn(trace).map((call) => Number(/journal\/(\d+)/.exec(call)?.[1]));
      expect([signal, reached]).toEqual(["SIGKILL", step ? [step - 1, step] : [0]]);
      expectWhole();
    }
  });
  expect(summary.notices.join()).toContain(`resuming after ${steps - 1} `);
});

test.each([
  { name: "in memory", moments: 40, inARow: 1, flags: [] },
  { name: "through jobs", moments: 10, inARow: 5, flags: THROUGH_JOBS },
])("SIGKILL at $moments seeded random moments, $name", async ({ moments, inARow, flags }) => {
  const roll = seededRandom(moments);
  const place = await growing(flags);
  let { seconds } = (await place.survive(() => {})).summary;
  for (let kills = 0, tries = 0; kills < moments; tries++) {
    expect(tries).toBeLessThan(5 * moments);
    const { summary } = await place.survive(async (expectWhole) => {
      // A refresh goes on from the last one's jobs, so the kills in a row are spread over one's whole time.
      for (let i = 0; i < inARow; i++, kills++) {
        // Timed from when the lock is claimed, as nothing happens to the state before.
        const trap = { match: "\\.claim", killAfterMs: roll(1000) * seconds * Math.min(1, 2.5 / inARow) };
        if ((await trapped(trap, place.args(), place)).signal !== "SIGKILL") {
          seconds *= 0.9;
          return;
        }
        expectWhole();
      }
    });
    if (summary.refresh.mode === "incremental" && flags.length === 0) seconds = summary.seconds;
  }
});

test("no space at each write gives a clear error, or does no harm", async () => {
  const place = await growing([LASTING]);
  const match = "^(mkdir|open|writeFile|symlink|rename)";
  const calls = await place.countCalls(match);
  for (let at = 1; at <= calls; at++) {
    const { status, stderr } = await place.survive(() => trapped({ match, at, code: "ENOSPC" }, place.args(), place));
    if (status !== 0) expect([status, stderr]).toEqual([1, expect.stringMatching(/^ccf: the disk is full[^\n]*\n$/)]);
  }
});

const canMount = spawnSync("unshare", ["-rm", "mount", "-t", "tmpfs", "none", "/mnt"]).status === 0;

test.runIf(canMount).each([[[]], [["--local-limit", "20000"]], [[LASTING]]])(
  "a disk that really fills up, with %j",
  async (flags) => {
    const place = site({ flags: flags.filter((flag) => flag === LASTING) });
    place.put("a.tsv", [[1, 2]]);
    const rows = place.expected();
    place.put("_b.tsv", randomEdges(seededRandom(3), 60_000, 100_000));
    mkdirSync(place.state);
    const script = `
    mount -t tmpfs -o size=400k none state && "$@" && mv edges/_b.tsv edges/b.tsv || exit
    "$@" ${flags.join(" ")}; echo "exit $?"; cp -a state seen
    mount -o remount,size=50m state && "$@" && cp -a state/current/. last`;
    const command = ["-rm", "sh", "-c", script, "sh", process.execPath, bundle("ccf"), ...place.args()];
    const result = await execute("unshare", command, { cwd: place.root, env: place.env });
    expect(result).toMatchObject({ status: 0, stdout: "exit 1\n", stderr: expect.stringContaining("disk is full") });
    const seen = join(place.root, "seen");
    expect([labelsOf(rowsIn(join(seen, "current"))), readdirSync(join(seen, "_ccf/drafts"))]).toEqual([rows, []]);
    expect((await ccf(["status", "--state", seen])).stdout).toContain("disk is full");
    expect(labelsOf(rowsIn(join(place.root, "last")))).toEqual(place.expected());
  },
);

test.each(["SIGINT", "SIGTERM"])("%s frees the lock and is recorded, and the next refresh goes on", async (signal) => {
  const place = await growing(THROUGH_JOBS);
  const { summary } = await place.survive(async () => {
    const trap = { match: "writeFile .*/journal/", at: 2, signal };
    expect((await trapped(trap, place.args(), place)).signal).toBe(signal);
    expect(readdirSync(join(place.state, "_ccf/locks"))).toEqual([]);
    expect((await place.status()).lastFailure.message).toBe(`stopped by ${signal}`);
  });
  expect(summary.notices.join()).toContain("resuming after 2");
});

test("a dead run's work is not used for other input, and goes even if there is nothing to do", async () => {
  const place = await growing(THROUGH_JOBS);
  const crash = () => trapped({ match: "writeFile .*/journal/", at: 3, signal: "SIGKILL" }, place.args(), place);
  const before = place.rows();
  const many = randomEdges(seededRandom(2), 100, 400);
  place.put("x.tsv", [...many, [1000, 1001]]);
  expect((await crash()).signal).toBe("SIGKILL");
  place.put("x.tsv", [...many, [1000, 1003]]);
  expect((await crash()).signal).toBe("SIGKILL");
  expect(readdirSync(join(place.state, "_ccf/work"))).toHaveLength(1);
  place.put("x.tsv", [...many, [1000, 1002]]);
  expect((await place.refresh()).notices.join()).not.toContain("resuming");
  place.expectFresh(before);

  place.put("y.tsv", [...many, [1, 1000]]);
  expect((await crash()).signal).toBe("SIGKILL");
  rmSync(join(place.input, "y.tsv"));
  expect((await place.refresh()).refresh.mode).toBe("unchanged");
  expect(place.litter()).toEqual([]);
});
