// Runs a pass over local files, on this thread and on workers. No thread is at work once it has returned or thrown.

import { closeSync, fdatasync, mkdirSync, openSync } from "node:fs";
import { join } from "node:path";
import { setImmediate, setTimeout } from "node:timers/promises";
import { promisify } from "node:util";
import { sharedWords } from "../../../lib/base/bytes";
import { type PassSpec, wantsFewRows } from "../../../lib/generation/pass-spec";
import { addTallies, mapTables, type Table } from "../../../lib/generation/tables";
import { localMemoryOf } from "../../base/config";
import type { Context } from "../../base/log";
import { shareMemory } from "../../solve/limits";
import { allowUnsupported } from "../../storage/local";
import { partName } from "../../storage/store";
import { countBlocks, type PartFile, Share, type ShareResult, type ShareSetup } from "./share";
import type { Stops } from "./stops";
import { PassWorkers } from "./workers";

/** Signals and the progress line get a turn this often. */
const TURN_MS = 40;
const FLUSH_MS = 100;
/** The most threads of a pass that wants few rows. More would only wait for the disk, and each needs its own counts. */
const MOST_SEARCHING = 4;

export type Folders = Partial<Record<Table, string>>;

export interface ThreadPass {
  /** For the progress line. */
  step: string;
  spec: PassSpec;
  files: PartFile[];
  /** Where the tables go, in a part for each thread. Without them, the rows are returned. */
  folders?: Folders;
  memory?: number;
  stops?: Stops;
  /** Workers that outlast this pass. Without them, it starts and ends its own. */
  workers?: PassWorkers;
}

async function work(setup: ShareSetup, step: string, { log, signal }: Context): Promise<ShareResult> {
  const share = new Share(setup);
  const blocks = countBlocks(setup.files);
  try {
    for (let nextTurn = 0; share.takeBlock(); ) {
      if (performance.now() < nextTurn) continue;
      log.progress({ step, fraction: Math.min(1, Atomics.load(setup.cursor, 0) / blocks) });
      await setImmediate();
      signal.throwIfAborted();
      nextTurn = performance.now() + TURN_MS;
    }
    return share.end(true);
  } finally {
    share.close();
  }
}

/** Keeps the disk busy during the pass, so that the flush before publishing has little left to wait for. */
async function flushWhile(fds: number[], working: Promise<unknown>): Promise<undefined> {
  const ended = working.then((): boolean => true);
  while (fds.length > 0 && !(await Promise.race([ended, setTimeout(FLUSH_MS, false, { ref: false })]))) {
    // The system reports a failed write only once, so none may be passed over here.
    for (const fd of fds) await promisify(fdatasync)(fd).catch(allowUnsupported);
  }
}

function merge(results: ShareResult[]): ShareResult {
  const readings = results.map(({ reading }) => reading);
  const total = (name: "bytes" | "badRows"): number => readings.reduce((sum, reading) => sum + reading[name], 0);
  return {
    reading: { ...addTallies(...readings), bytes: total("bytes"), badRows: total("badRows") },
    tallies: mapTables((table) => addTallies(...results.flatMap((one) => one.tallies[table] ?? []))),
    pieces: results.flatMap(({ pieces }) => pieces),
  };
}

export async function runOnThreads(
  { step, spec, files, folders, stops, memory, workers: given }: ThreadPass,
  context: Context,
): Promise<ShareResult> {
  const bytes = files.reduce((sum, file) => sum + file.bytes, 0);
  const most = wantsFewRows(spec) ? MOST_SEARCHING : Number.POSITIVE_INFINITY;
  const threads = Math.min(most, shareMemory(localMemoryOf({ memory }), undefined, bytes).table.threads);
  const cursor = sharedWords(1);
  const stop = (): void => void Atomics.store(cursor, 0, countBlocks(files));
  const workers = given ?? new PassWorkers();
  const opened: number[] = [];
  const openPart = ([table, folder]: [string, string], index: number): [string, number] => {
    if (index === 0) mkdirSync(folder, { recursive: true });
    opened.push(openSync(join(folder, partName(index)), "wx"));
    return [table, opened[opened.length - 1]];
  };
  try {
    const [own, ...others] = Array.from({ length: threads }, (_, index): ShareSetup => {
      const fds = folders && Object.fromEntries(Object.entries(folders).map((entry) => openPart(entry, index)));
      return { spec, files, cursor, stops, fds };
    });
    const shares = others.map((setup) => workers.work(setup, stop));
    const working = Promise.allSettled([work(own, step, context).finally(stop), ...shares]);
    const [results, flushed] = await Promise.all([working, Promise.allSettled([flushWhile(opened, working)])]);
    return merge(
      [...results, ...flushed].flatMap((result): ShareResult[] => {
        if (result.status === "rejected") throw result.reason;
        return result.value ? [result.value] : [];
      }),
    );
  } finally {
    if (!given) workers.close();
    for (const fd of opened) closeSync(fd);
  }
}
