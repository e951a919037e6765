// The labels of a graph that fitted in memory, on their way out.
import { closeSync, fstatSync, mkdirSync, openSync } from "node:fs";
import { join } from "node:path";
import { gatherPieces } from "../../lib/rows/pieces";
import type { RowWriter } from "../../lib/rows/row-writer";
import { type RowKind, writeRows } from "../../lib/rows/table-rows";
import { labelForest, takeCensus } from "../../lib/union-find/labels";
import type { Context } from "../log";
import { printAll, STDOUT } from "../output/stdout";
import type { Plan } from "../run/plan";
import type { Extras, Labels } from "../run/result";
import { childOf, isRemote, partName, type Store } from "../stores/store";
import { writeGroups } from "./groups";
import type { Solver } from "./solver";

export function labelInMemory(solver: Solver, plan: Plan, extras: Extras, { signal }: Context): Labels {
  const { table } = solver;
  const isGroups = plan.outputFormat === "groups";
  const kind: RowKind = plan.omitRoots ? "members" : "labels";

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

  labelForest(table, plan.order);
  return {
    census: takeCensus(table, plan.order),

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
