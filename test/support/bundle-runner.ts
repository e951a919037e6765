// Runs the built task bundles inside the test's own process, which is a hundred times quicker than starting each.
// With the driver's own algorithms and job chain on top, it lets property tests cover thousands of jobs.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Readable, Writable } from "node:stream";
import { ALGORITHM_LOOPS } from "../../driver/algorithms";
import { makeConfig } from "../../driver/base/config";
import { JobChain } from "../../driver/jobs/chain";
import { partitionOf } from "../../driver/runners/local/partitioner";
import { describeShuffle } from "../../driver/runners/shuffles";
import { bundle } from "./ccf";

const nodeRequire = createRequire(__filename);
const programs = new Map();
const results = new Map();

function start(name, env, input) {
  if (!programs.has(name)) {
    programs.set(name, new Function("require", "process", readFileSync(bundle(name), "utf8").replace(/^#!.*/, "")));
  }
  return new Promise((resolve, reject) => {
    let unread = Buffer.from(input, "latin1");
    let output = "";
    const fs = {
      readSync(_, buffer) {
        const size = unread.copy(buffer);
        unread = unread.subarray(size);
        return size;
      },
      // A task's last act is to report its counters or its failure.
      writeSync(fd, bytes) {
        const text = bytes.toString("latin1");
        const counters = [...text.matchAll(/^reporter:counter:CCF,(\w+),(\d+)$/gm)];
        if (fd === 1) output += text;
        else if (counters.length > 0) resolve({ lines: output.split("\n").slice(0, -1), counters });
        else reject(new Error(`${name}: ${text}`));
        return bytes.length;
      },
    };
    const process = {
      env,
      get stdin() {
        return Readable.from([unread]);
      },
      get stdout() {
        return new Writable({ write: (bytes, _, done) => done(void fs.writeSync(1, bytes)) });
      },
    };
    programs.get(name)((id) => (id === "node:fs" ? fs : nodeRequire(id)), process);
  });
}

/** A task's output depends only on its settings and input, and small graphs repeat those often. */
function runTask(name, env, lines) {
  const input = lines.map((line) => `${line}\n`).join("");
  if (lines.length > 1000) return start(name, env, input);
  const key = JSON.stringify([name, env, input]);
  if (results.size > 50_000) results.clear();
  if (!results.has(key)) results.set(key, start(name, env, input));
  return results.get(key);
}

/** The first `count` fields of a line. */
function fields(line, count) {
  let end = -1;
  for (let field = 0; field < count; field++) {
    end = line.indexOf("\t", end + 1);
    if (end < 0) return line;
  }
  return line.slice(0, end);
}

/** As on Hadoop, a task with no input does not run, and a line that is all key ends with a TAB. */
function createRunner(files, { splitRows, tableBytes }) {
  async function run({ inputs, mapper, reduce, env }, path) {
    const counters = {};
    const execute = async (name, taskEnv, lines) => {
      const result = await runTask(name, taskEnv, lines);
      for (const [, counter, amount] of result.counters) counters[counter] = (counters[counter] ?? 0) + Number(amount);
      return result.lines;
    };
    let mapped = [];
    for (const input of inputs) {
      const lines = files.get(input.path);
      const file = mapper === "complete-mapper" ? { mapreduce_map_input_file: `${input.path}/part-00000` } : {};
      for (let at = 0; at < lines.length; at += splitRows) {
        mapped = mapped.concat(await execute(mapper, { ...env, ...file }, lines.slice(at, at + splitRows)));
      }
    }
    files.set(path, reduce ? [] : mapped);
    if (!reduce) return { counters, shuffledRecords: 0 };

    const { keyFields, partitionFields } = describeShuffle(reduce.shuffle);
    const partitions = Array.from({ length: reduce.reducers }, () => []);
    // Reversed, so that no reducer can lean on an order that the shuffle does not promise.
    for (const line of mapped.reverse()) {
      const key = fields(line, keyFields);
      const index =
        reduce.reducers === 1 ? 0 : partitionOf(Buffer.from(fields(line, partitionFields), "latin1"), reduce.reducers);
      partitions[index].push({ key, line: key === line ? `${line}\t` : line });
    }
    for (const partition of partitions.filter((records) => records.length > 0)) {
      if (reduce.shuffle !== "gather") partition.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0));
      const lines = partition.map(({ line }) => line);
      files.set(path, files.get(path).concat(await execute(reduce.reducer, env, lines)));
    }
    return {
      counters,
      shuffledRecords: mapped.length,
      maxReducerRecords: Math.max(...partitions.map((p) => p.length)),
    };
  }
  return { name: "hadoop", tableBytes, store: { remove: ([path]) => files.delete(path) }, reducersFor: () => 1, run };
}

/** Labels pairs of latin1 IDs. `options` are those of `ccf run`, and the rows in a split and a task's table size. */
export async function labelThroughBundles(pairs, { splitRows = 1e9, tableBytes = 2 ** 20, ...options }) {
  const ignore = () => {};
  const warnings = [];
  const log = { notice: ignore, progress: ignore, warn: (message) => warnings.push(message) };
  const lines = pairs.map((pair) => pair.join("\t"));
  const files = new Map([["/work/pairs", lines]]);
  let steps = 0;
  const work = { path: "/work", step: (_, action) => action(`/work/${++steps}`) };
  const plan = makeConfig({ inputs: [], ...options }, log);
  const context = { log, signal: new AbortController().signal };
  const chain = new JobChain(createRunner(files, { splitRows, tableBytes }), work, plan, context);
  const bytes = lines.reduce((sum, line) => sum + line.length + 1, 0);
  const datasets = [{ kind: "dataset", path: "/work/pairs", rows: lines.length, bytes }];
  const { labels, iterations } = await ALGORITHM_LOOPS[plan.algorithm](chain, { datasets });
  return { rows: (files.get(labels.path) ?? []).toSorted(), iterations, jobs: chain.jobs, warnings };
}
