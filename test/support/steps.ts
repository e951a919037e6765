// Both engines inside the test's own process, with as little memory as they will take.
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import fc from "fast-check";
import { makeConfig } from "../../driver/base/config";
import { JobEngine } from "../../driver/solve/job-engine";
import { ThreadEngine } from "../../driver/solve/thread-engine";
import { localStore } from "../../driver/storage/local";
import { ANY_FOLDER, encodeSteps } from "../../lib/task/step-settings";
import { openBundleChain } from "./bundle-runner";
import { rowsOf, scratch, tsv } from "./ccf";

const ignore = () => {};
export const context = {
  log: { notice: ignore, warn: ignore, progress: ignore },
  signal: new AbortController().signal,
};

/** The variables with which `step-mapper` and `step-reducer` run one step. */
export const stepVariables = (step) =>
  encodeSteps({ step, inputs: { [ANY_FOLDER]: {} }, after: [], asRows: false }).env;

export const EXECUTORS = ["threads", "jobs"];

/** The options that change how an engine works, and never what it finds. */
export const anyEngineSetting = fc.record({
  reducers: fc.integer({ min: 1, max: 7 }),
  localLimit: fc.constantFrom(undefined, undefined, 0, 3),
  splitRows: fc.constantFrom(1, 3, 1000),
  tableBytes: fc.constantFrom(600, 20_000, 2 ** 20),
  memory: fc.constantFrom(2 ** 20, 2 ** 28),
});

/** The options `apart` and `together`, for those of some files that have these names. */
export const pathsOfPairs = (files, cwd) =>
  Object.fromEntries(["apart", "together"].filter((name) => name in files).map((name) => [name, join(cwd, name)]));

/** Lends `use` an engine whose input is the file `input` among some `files`. `options` are those of `ccf run`. */
export async function withEngine(executor, files, { splitRows, tableBytes, ...options }, use) {
  const cwd = scratch(files);
  const given = { inputs: [join(cwd, "input")], workDir: cwd, ...pathsOfPairs(files, cwd), ...options };
  const engine =
    executor === "threads"
      ? await ThreadEngine.open(makeConfig(given, context.log), context, {})
      : new JobEngine({ ...openBundleChain({ splitRows, tableBytes, ...given }), close: ignore });
  try {
    return await use(engine, cwd);
  } finally {
    await engine.close();
  }
}

/** The sorted rows of some records, as latin1. */
export async function readRows(engine, records) {
  return rowsOf((await buffer(engine.rowsOf(records, { mayMove: false }).text())).toString("latin1"));
}

/** Writes rows where an engine can read them, as a refresh would have stored them. */
export async function storeRows(engine, cwd, rows, name = "stored") {
  const [path, text] = [join(cwd, name), tsv(rows)];
  await (engine instanceof JobEngine ? engine.chain.runner.store : localStore).write(join(path, "part-00000"), [text]);
  return { kind: "dataset", path, rows: rows.length, bytes: text.length };
}
