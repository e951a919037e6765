// The labels of a graph that fitted in memory, on their way out.

import { closeSync, fstatSync, mkdirSync, openSync } from "node:fs";
import { join } from "node:path";
import { labelForest, takeCensus } from "../../../lib/graph/labels";
import { gatherPieces } from "../../../lib/rows/pieces";
import type { RowWriter } from "../../../lib/rows/row-writer";
import { type RowKind, writeRows } from "../../../lib/rows/table-rows";
import type { RunConfig } from "../../base/config";
import { childOf, isRemote } from "../../base/locations";
import type { Context } from "../../base/log";
import { printAll, STDOUT } from "../../base/stdout";
import { partName, type Store } from "../../storage/store";
import type { Extras, Labels } from "../solution";
import { writeGroups } from "./groups";
import type { Solver } from "./solver";

export function labelInMemory(solver: Solver, config: RunConfig, extras: Extras, { signal }: Context): Labels {
  const { table } = solver;
  const isGroups = config.outputFormat === "groups";
  const kind: RowKind = config.omitRoots ? "members" : "labels";

  function* writeOnOneThread(out: RowWriter): Generator<void> {
    if (isGroups) return yield* writeGroups(table, out);
    for (let chunk = 0; chunk < table.chunkCount; chunk++) {
      signal.throwIfAborted();
      yield writeRows(table, table.listChunk(chunk), kind, out);
    }
  }

  async function writeOnAllThreads(folder: string): Promise<void> {
    const fds: number[] = [];
    mkdirSync(folder);
    try {
      while (fds.length < solver.threads) fds.push(openSync(join(folder, partName(fds.length)), "wx"));
      await solver.write(kind, fds);
    } finally {
      for (const fd of fds) closeSync(fd);
    }
  }

  labelForest(table, config.order);
  return {
    census: takeCensus(table, config.order),

    async print(): Promise<void> {
      // A thread that blocks on a full pipe cannot take a signal.
      if (isGroups || !fstatSync(STDOUT).isFile()) await printAll(gatherPieces(writeOnOneThread), signal);
      else await solver.write(kind, [STDOUT]);
    },

    async writeFolder(store: Store, folder: string): Promise<string> {
      if (isGroups || isRemote(folder)) await store.write(childOf(folder, partName(0)), gatherPieces(writeOnOneThread));
      else await writeOnAllThreads(folder);
      await extras.afterMemory?.(solver, folder);
      return folder;
    },
  };
}
