// The settings that only make a job fit and run fast. The user's own replace them.

import { KiB, MiB } from "../../../lib/base/bytes";
import { USUAL_LOCALE } from "../../../lib/base/java-locale";
import { measureMachine } from "../../base/machine";
import { roundReducers } from "../reducer-count";
import type { Job } from "../runner";
import type { Settings } from "../settings";
import type { Container } from "./containers";

/** A mapper's union-find shrinks a large split more than several small ones, so splits outgrow HDFS blocks. */
const LARGEST_SPLIT_BYTES: number = 512 * MiB;

/** Below this a task costs more to start than it saves. */
const SMALLEST_SPLIT_BYTES: number = 16 * MiB;
const SMALLEST_REDUCER_ROWS = 2e6;
const SMALLEST_BLOCK_TASK_BYTES: number = 256 * MiB;
const LARGEST_BLOCK_REDUCER_BYTES: number = 1024 * MiB;

/** Data that would fill fewer tasks than this is still spread over as many as pay their way. */
const MODEST_TASKS = 11;

const REDUCER_ROWS = 16e6;
const REDUCER_BYTES: number = 256 * MiB;

/** Up to this much input, a job with at most one reducer runs inside its master. */
const UBER_BYTES: number = 32 * MiB;
const MASTER_HEAP_MB = 256;

/**
 * A JVM reserves 1.2 GiB of address space for classes and compiled code, and a task uses a twentieth of that. Where
 * YARN checks virtual memory, Node needs the room.
 */
const SMALL_RESERVES = "-XX:CompressedClassSpaceSize=96m -XX:ReservedCodeCacheSize=64m";

/**
 * A task's JVM must hand Node a file's name in UTF-8, whatever the NodeManager's locale. Up to Java 17 the flag sees to
 * that, and later the locale. Each variable is a setting of its own, which leaves the site's other variables in place.
 */
const UTF8_FLAG = "-Dfile.encoding=UTF-8";
const UTF8_LOCALES: Settings = {
  "mapreduce.map.env.LC_ALL": USUAL_LOCALE,
  "mapreduce.reduce.env.LC_ALL": USUAL_LOCALE,
  "yarn.app.mapreduce.am.env.LC_ALL": USUAL_LOCALE,
};

/** The client asks for the job's state this often. Stock settings add up to six seconds to each job. */
const POLL_MS = "100";

/** Hadoop reads files and the tasks' pipes in pieces of this size. With the stock 4 KiB, system calls outweigh the work. */
const IO_BUFFER_BYTES: number = 128 * KiB;

export function chooseReducers(rows: number, bytes: number): number {
  const modest = Math.min(MODEST_TASKS, rows / SMALLEST_REDUCER_ROWS);
  return roundReducers(Math.max(modest, rows / REDUCER_ROWS, bytes / REDUCER_BYTES));
}

/** An even number, as machines have of cores, unless the job is small enough for its master. */
function countBlockTasks(bytes: number): number {
  return bytes <= UBER_BYTES ? 1 : 2 * Math.ceil(Math.min(MODEST_TASKS, bytes / SMALLEST_BLOCK_TASK_BYTES) / 2);
}

export function chooseBlockReducers(bytes: number): number {
  return Math.max(countBlockTasks(bytes), Math.ceil(bytes / LARGEST_BLOCK_REDUCER_BYTES));
}

function tuneSplits(bytes: number, { blocks }: Job, defines: Settings): Settings {
  if ("mapreduce.job.maps" in defines) return {};
  // Streaming's input format ignores this limit, which users know from other jobs.
  const limit = Number(defines["mapreduce.input.fileinputformat.split.maxsize"]) || LARGEST_SPLIT_BYTES;
  const modest = blocks ? countBlockTasks(bytes) : Math.min(MODEST_TASKS, Math.floor(bytes / SMALLEST_SPLIT_BYTES));
  const splits = Math.max(1, modest, Math.ceil(bytes / limit));
  const size = String(Math.ceil(bytes / splits) || 1);
  return {
    "mapreduce.job.maps": String(splits),
    "mapreduce.input.fileinputformat.split.minsize": size,
    "mapreduce.input.fileinputformat.split.maxsize": size,
    // Local mode ignores the number of maps, and cuts a local file only at its blocks.
    ...(limit < LARGEST_SPLIT_BYTES && { "fs.local.block.size": size }),
  };
}

/** Enough not to spill, and no more: unused space still has to be cleared. */
function guessMapOutput({ blocks }: Job, bytes: number): number {
  // Two lines for each one read, each with 16 bytes of index.
  return blocks ? blocks.mapBytes / countBlockTasks(bytes) : 12 * bytes;
}

function tuneMemory(outputBytes: number, { heapMb, totalMb }: Container, defines: Settings): Settings {
  const sortMb = Math.min(Math.floor(heapMb / 2), Math.ceil(8 + outputBytes / MiB));
  const buffers: Record<string, Settings> = {
    map: { "mapreduce.task.io.sort.mb": String(sortMb), "mapreduce.map.sort.spill.percent": "0.95" },
    // In local mode all reducers share one heap, and each would otherwise count on the whole of it.
    reduce: { "mapreduce.reduce.memory.totalbytes": String(heapMb * MiB) },
  };
  const settings: Settings = {};
  for (const [phase, sized] of Object.entries(buffers)) {
    settings[`mapreduce.${phase}.memory.mb`] = String(totalMb);
    const heap = `mapreduce.${phase}.java.opts`;
    if (!(heap in defines)) Object.assign(settings, { [heap]: `-Xmx${heapMb}m ${SMALL_RESERVES} ${UTF8_FLAG}` }, sized);
  }
  return settings;
}

function tuneUber({ heapMb, totalMb }: Container): Settings {
  return {
    "mapreduce.job.ubertask.enable": "true",
    "mapreduce.job.ubertask.maxbytes": String(UBER_BYTES),
    "yarn.app.mapreduce.am.resource.mb": String(totalMb + MASTER_HEAP_MB),
    // This replaces the site's options, where the flag that the master needs on Java 17 may have been.
    "yarn.app.mapreduce.am.command-opts": `-Xmx${heapMb + MASTER_HEAP_MB}m ${SMALL_RESERVES} ${UTF8_FLAG} -XX:+IgnoreUnrecognizedVMOptions --add-opens=java.base/java.lang=ALL-UNNAMED`,
  };
}

function tuneLocalMode({ heapMb }: Container): Settings {
  const { cores, memory } = measureMachine();
  // Tasks share the client's heap, which is a quarter of the machine's memory unless set.
  const tasks = String(Math.max(1, Math.min(cores, Math.floor(memory / 4 / (heapMb * MiB)))));
  return { "mapreduce.local.map.tasks.maximum": tasks, "mapreduce.local.reduce.tasks.maximum": tasks };
}

export function tuneJob(job: Job, container: Container, defines: Settings): Settings {
  const bytes = job.inputs.reduce((sum: number, input): number => sum + input.bytes, 0);
  // Raw input may be compressed.
  const textBytes = job.inputs[0]?.kind === "raw" ? 5 * bytes : bytes;
  const isSmall = textBytes <= UBER_BYTES && (job.reduce?.reducers ?? 0) <= 1;
  return {
    ...tuneSplits(bytes, job, defines),
    ...tuneMemory(guessMapOutput(job, textBytes), container, defines),
    ...(isSmall ? tuneUber(container) : {}),
    ...tuneLocalMode(container),
    ...UTF8_LOCALES,
    "io.file.buffer.size": String(IO_BUFFER_BYTES),
    "mapreduce.client.completion.pollinterval": POLL_MS,
    "mapreduce.client.progressmonitor.pollinterval": POLL_MS,
  };
}
