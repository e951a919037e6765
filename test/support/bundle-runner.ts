// Runs the built task bundles inside the test's own process, which is a hundred times quicker than starting each.
// With the driver's own algorithms and job chain on top, it lets property tests cover thousands of jobs.
import realFs, { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Readable, Writable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { runAlgorithm } from "../../driver/algorithms";
import { makeConfig } from "../../driver/base/config";
import { JobChain } from "../../driver/jobs/chain";
import { partitionOf } from "../../driver/runners/local/partitioner";
import { describeShuffle } from "../../driver/runners/shuffles";
import { partName } from "../../driver/storage/store";
import { bundle } from "./ccf";

const nodeRequire = createRequire(__filename);
const programs = new Map();
const results = new Map();

/** The task that is running. They take turns. */
let task = null;

const shipments = new Map();

const taskFs = {
  ...realFs,
  readFileSync: (name, ...rest) => shipments.get(name) ?? readFileSync(name, ...rest),
  readSync(fd, buffer, ...rest) {
    if (fd > 2) return realFs.readSync(fd, buffer, ...rest);
    const size = task.unread.copy(buffer);
    task.unread = task.unread.subarray(size);
    return size;
  },
  // A task's last act is to report its counters or its failure.
  writeSync(fd, bytes, ...rest) {
    if (fd > 2) return realFs.writeSync(fd, bytes, ...rest);
    const text = bytes.toString("latin1");
    if (fd === 1) task.output += text;
    else if (text.startsWith("reporter:counter:")) {
      task.resolve({ output: task.output, report: text });
    } else if (!text.startsWith("reporter:status:")) task.reject(new Error(`${task.name}: ${text}`));
    return bytes.length;
  },
};

const taskProcess = {
  get env() {
    return task.env;
  },
  get stdin() {
    return Readable.from([task.unread]);
  },
  get stdout() {
    return new Writable({ write: (bytes, _, done) => done(void taskFs.writeSync(1, bytes)) });
  },
};

const spareBuffers = new Map();

/** A task's buffers of megabytes go to the next task, as collecting them would take longer than the tasks do. */
const TaskBuffer = Object.assign(Object.create(Buffer), {
  allocUnsafeSlow(size) {
    const buffer = (task.buffers && spareBuffers.get(size)?.pop()) || Buffer.allocUnsafeSlow(size);
    task.buffers?.push(buffer);
    return buffer;
  },
});

function recycle(buffers = []) {
  for (const buffer of buffers) spareBuffers.set(buffer.length, [...(spareBuffers.get(buffer.length) ?? []), buffer]);
}

/** Evaluates a bundle's libraries, which keep nothing of a task, and returns its last module as a function. */
function load(name) {
  const code = readFileSync(bundle(name), "utf8").replace(/^#!.*/, "");
  const entry = code.lastIndexOf(`\n// ${name.split("-").at(-1)}s/${name}.ts\n`);
  if (entry < 0) throw new Error(`${name} does not mark where its own module starts.`);
  const wrap = new Function(
    "require",
    "process",
    "Buffer",
    `${code.slice(0, entry)}\nreturn () => {${code.slice(entry)}};`,
  );
  return wrap((id) => (id === "node:fs" ? taskFs : nodeRequire(id)), taskProcess, TaskBuffer);
}

function start(name, env, input) {
  return new Promise((resolve, reject) => {
    recycle(task?.buffers);
    task = { name, env, unread: Buffer.from(input, "latin1"), output: "", resolve, reject };
    if (!programs.has(name)) programs.set(name, load(name));
    task.buffers = [];
    programs.get(name)();
  });
}

const textOf = (lines) => (lines.length > 0 ? `${lines.join("\n")}\n` : "");

/** A task's output depends only on its settings and input, and small graphs repeat those often. */
function runTask(name, env, lines) {
  const input = textOf(lines);
  if (lines.length > 1000 || env.CCF_SHIPPED) return start(name, env, input);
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

const partsOf = (files, path) => [...files.keys()].filter((part) => part.startsWith(`${path}/`));
const linesOf = (files, path) => [].concat(...partsOf(files, path).map((part) => files.get(part)));
const bytesOf = (lines) => Buffer.from(textOf(lines), "latin1");

/** As on Hadoop, a task with no input does not run, and a line that is all key ends with a TAB. */
function createRunner(files, { splitRows, tableBytes, tamper }) {
  async function run({ name, inputs, mapper, reduce, env }, path) {
    const counters = {};
    let mostPairs = 0;
    const execute = async (name, taskEnv, lines) => {
      const { output, report } = await runTask(name, taskEnv, lines);
      for (const [, counter, amount] of report.matchAll(/^reporter:counter:CCF,(\w+),(\d+)$/gm)) {
        counters[counter] = (counters[counter] ?? 0) + Number(amount);
        if (counter === "ReducePairsIn") mostPairs = Math.max(mostPairs, Number(amount));
      }
      return output.split("\n").slice(0, -1);
    };
    let mapped = [];
    for (const input of inputs) {
      const lines = linesOf(files, input.path);
      const file =
        inputs.length > 1 || mapper === "complete-mapper"
          ? { mapreduce_map_input_file: `${input.path}/part-00000` }
          : {};
      for (let at = 0; at < lines.length; at += splitRows) {
        mapped = mapped.concat(await execute(mapper, { ...env, ...file }, lines.slice(at, at + splitRows)));
      }
    }
    if (!reduce) {
      files.set(`${path}/${partName(0)}`, mapped);
      return { counters, shuffledRecords: 0 };
    }

    const { keyFields, partitionFields } = describeShuffle(reduce.shuffle);
    const partitions = Array.from({ length: reduce.reducers }, () => []);
    // Reversed, so that no reducer can lean on an order that the shuffle does not promise.
    for (const line of tamper(mapped.reverse(), name)) {
      const key = fields(line, keyFields);
      const index =
        reduce.reducers === 1 ? 0 : partitionOf(Buffer.from(fields(line, partitionFields), "latin1"), reduce.reducers);
      partitions[index].push({ key, line: key === line ? `${line}\t` : line });
    }
    for (const [index, partition] of partitions.entries()) {
      if (partition.length === 0) continue;
      if (reduce.shuffle !== "gather") partition.sort((a, b) => (a.key < b.key ? -1 : a.key > b.key ? 1 : 0));
      const lines = partition.map(({ line }) => line);
      files.set(`${path}/${partName(index)}`, await execute(reduce.reducer, env, lines));
    }
    return {
      counters,
      shuffledRecords: mapped.length,
      maxReducerRecords: mostPairs || Math.max(...partitions.map((p) => p.length)),
    };
  }
  const store = {
    bytesWorthRemoving: 0,
    files: async (path) => partsOf(files, path).map((part) => ({ path: part, bytes: bytesOf(files.get(part)).length })),
    holds: () => true,
    names: async (path) => partsOf(files, path).map((part) => part.slice(path.length + 1)),
    async write(path, pieces) {
      files.set(path, (await buffer(pieces)).toString("latin1").split("\n").slice(0, -1));
    },
    read: (paths) => paths.map((path) => bytesOf(files.get(path))),
    remove: (paths) => paths.flatMap((path) => [path, ...partsOf(files, path)]).map((part) => files.delete(part)),
  };
  const ship = async (name, content) => shipments.set(name, Buffer.from(content)) && { path: name, env: {} };
  const one = () => 1;
  return {
    name: "hadoop",
    tableBytes,
    store,
    readsInPlace: () => false,
    reducersFor: one,
    reducersForBlocks: one,
    ship,
    run,
  };
}

/** A chain of such jobs. `options` are those of `ccf run`, the rows in a split, a task's table size, and a function that
 * may change a shuffle's lines. */
export function openBundleChain({ splitRows = 1e9, tableBytes = 2 ** 20, tamper = (lines) => lines, ...options }) {
  const ignore = () => {};
  const warnings = [];
  const log = { notice: ignore, progress: ignore, warn: (message) => warnings.push(message) };
  const files = new Map();
  let steps = 0;
  const work = { path: "/work", step: (_, action) => action(`/work/${++steps}`) };
  const config = makeConfig({ inputs: [], ...options }, log);
  const context = { log, signal: new AbortController().signal };
  const chain = new JobChain(createRunner(files, { splitRows, tableBytes, tamper }), work, config, context);
  return { chain, files, warnings };
}

/** Labels pairs of latin1 IDs, with the options of `openBundleChain`. */
export async function labelThroughBundles(pairs, options) {
  const { chain, files, warnings } = openBundleChain(options);
  const lines = pairs.map((pair) => pair.join("\t"));
  files.set("/work/pairs/part-00000", lines);
  const datasets = [{ kind: "dataset", path: "/work/pairs", rows: lines.length, bytes: bytesOf(lines).length }];
  const { labels, iterations, census } = await runAlgorithm(chain, { datasets }, { after: [], wantsRows: () => true });
  return { rows: linesOf(files, labels.path).sort(), iterations, census, jobs: chain.jobs, warnings };
}
