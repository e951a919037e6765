// A folder of edge files that is refreshed again and again, with the checks that every generation must pass.
import type { ChildProcess } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { bundle, ccf, execute, readJson, rowsIn, rowsOf, scratch, tsv } from "./ccf";
import { expectedRows } from "./oracle";

export { seededRandom } from "./graphs";

export const randomEdges = (roll, count, nodes, spell = String) =>
  Array.from({ length: count }, () => [spell(roll(nodes)), spell(roll(nodes))]);

/** Runs ccf with the trap of fs-trap.cjs set. */
export const trapped = (trap, args, options = {}) =>
  execute(process.execPath, ["-r", join(__dirname, "fs-trap.cjs"), bundle("ccf"), ...args], {
    env: { ...options.env, TRAP: JSON.stringify(trap) },
    started(child) {
      options.started?.(child);
      if (trap.killAfterMs === undefined) return;
      child.stdout.once("data", () => setTimeout(() => child.kill("SIGKILL"), trap.killAfterMs));
    },
  });

/** Runs ccf up to the first call that matches, and leaves it stopped there. `early` is its result if it ended first. */
export async function runUpTo(match, args, options = {}) {
  let child: ChildProcess;
  const started = (process) => {
    child = process;
  };
  const ended = trapped({ match, signal: "SIGSTOP" }, args, { ...options, started });
  onTestFinished(() => void child.kill("SIGKILL"));
  const early = await Promise.race([ended, new Promise((resolve) => child.stdout.once("data", () => resolve(null)))]);
  const end = (signal) => {
    // The first SIGCONT may come before the stop.
    const timer = setInterval(() => child.kill("SIGCONT"), 20);
    child.kill(signal);
    return ended.finally(() => clearInterval(timer));
  };
  return { early, pid: child.pid, end };
}

export async function stoppedAt(match, args, options = {}) {
  const run = await runUpTo(match, args, options);
  expect(run.early).toBe(null);
  return run;
}

/** The rows of `_changes` that lead from one set of labels to another. */
export function changesBetween(oldRows, newRows) {
  const [before, after] = [oldRows, newRows].map((rows) => new Map(rows.map((row) => row.split("\t"))));
  return [...new Set([...before.keys(), ...after.keys()])]
    .filter((node) => before.get(node) !== after.get(node))
    .map((node) => `${node}\t${before.get(node) ?? ""}\t${after.get(node) ?? ""}`)
    .sort();
}

export function applyChanges(oldRows, changes) {
  const labels = new Map(oldRows.map((row) => row.split("\t")));
  for (const [node, old, label] of changes.map((row) => row.split("\t"))) {
    expect(labels.get(node) ?? "").toBe(old);
    if (label === "") labels.delete(node);
    else labels.set(node, label);
  }
  return [...labels].map((pair) => pair.join("\t")).sort();
}

export const filesBelow = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => !name.startsWith("current") && statSync(join(folder, name)).isFile())
    .sort();

const RECORDS = /^generations\/|^_ccf\/(last-run.json|entities.json|private\/(secret|last-failure.json))$/;

export function site({ input = "edges", state = "state", flags = [] } = {}) {
  const root = scratch();
  const env = { TMPDIR: join(root, "tmp") };
  const files = new Map();
  const self = {
    root,
    env,
    input: join(root, input),
    state: join(root, state),
    current: join(root, state, "current"),
    put(name, edges) {
      files.set(name, edges);
      writeFileSync(join(self.input, name), tsv(edges));
    },
    drop(name) {
      files.delete(name);
      rmSync(join(self.input, name));
    },
    secret: join(root, state, "_ccf/private/secret"),
    /** Gives the state the same secret as every other that calls this, as if one were a copy of the other. */
    shareSecret() {
      mkdirSync(dirname(self.secret), { recursive: true });
      writeFileSync(self.secret, "5a".repeat(32));
      return self;
    },
    expected: (order) => expectedRows([...files.values()].flat(), order),
    args: (...more) => ["refresh", self.input, "--state", self.state, ...flags, ...more],
    attempt: (...more) => ccf(self.args(...more), { env }),
    /** A refresh that must succeed in silence. Returns its summary. */
    async refresh(...more) {
      const file = join(root, "summary.json");
      expect(await self.attempt("--summary", file, ...more)).toMatchObject({ status: 0, stdout: "", stderr: "" });
      return readJson(file);
    },
    status: async () => JSON.parse((await ccf(["status", "--state", self.state, "--json"])).stdout),
    rows: () => rowsIn(self.current),
    changes: () => rowsIn(join(self.current, "_changes")),
    generations: () =>
      existsSync(join(self.state, "generations")) ? readdirSync(join(self.state, "generations")) : [],
    /** Every file that is neither in a generation nor a record of the state. */
    litter: () => [...filesBelow(self.state).filter((name) => !RECORDS.test(name)), ...readdirSync(env.TMPDIR)],
    /** Checks the newest labels, and that `_changes` leads to them from `oldRows`. */
    expectFresh(oldRows, order) {
      const rows = self.rows();
      expect(rows).toEqual(self.expected(order));
      expect(self.changes()).toEqual(changesBetween(oldRows, rows));
      return rows;
    },
  };
  mkdirSync(self.input, { recursive: true });
  mkdirSync(env.TMPDIR);
  return self;
}

export const linesIn = (file) => rowsOf(readFileSync(file, "latin1"));
