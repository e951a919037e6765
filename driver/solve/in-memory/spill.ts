import { closeSync, mkdirSync, openSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { writeAll } from "../../../lib/base/sync-io";
import { labelForest } from "../../../lib/graph/labels";
import type { Order } from "../../../lib/ids/order";
import type { Dataset } from "../../runners/runner";
import { partName } from "../../storage/store";
import type { Solver } from "./solver";

export interface Contracted {
  dataset: Dataset;
  /** At most this many distinct nodes. */
  nodes: number;
}

/** Goes on with a solver whose table is full: each tableful becomes rows in `path`, as the contract job would write. */
export async function spill(solver: Solver, order: Order, path: string): Promise<Contracted> {
  const dataset: Dataset = { kind: "dataset", path, rows: 0, bytes: 0 };
  const { table } = solver;
  let nodes = 0;
  mkdirSync(path);
  const fd = openSync(join(path, partName(0)), "a");
  try {
    for (let hasEnded = false; ; hasEnded = await solver.fill()) {
      labelForest(table, order);
      table.forEachChunk((chunk): void => {
        nodes += chunk.length;
      });
      const written = await solver.write("contracted", [fd]);
      dataset.rows += written.rows;
      dataset.bytes += written.bytes;
      for (const { rows, pieces } of solver.overflow.splice(0)) {
        dataset.rows += rows;
        nodes += 2 * rows;
        for (const piece of pieces) {
          writeAll(fd, piece);
          dataset.bytes += piece.length;
        }
      }
      if (hasEnded) return { dataset, nodes };
      table.clear();
    }
  } finally {
    closeSync(fd);
  }
}

/** Hands a dropped table's memory back at once, since the tasks that follow need it. V8 would wait for pressure. */
export function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
}
