// The labels of a graph that fitted in memory, on their way out.

import { closeSync, mkdirSync, openSync } from "node:fs";
import { join } from "node:path";
import type { CensusResult } from "../../../lib/graph/census";
import { labelForest, takeCensus } from "../../../lib/graph/labels";
import { gatherPieces } from "../../../lib/rows/pieces";
import type { RowWriter } from "../../../lib/rows/row-writer";
import { type RowKind, writeRows } from "../../../lib/rows/table-rows";
import type { RunConfig } from "../../base/config";
import { isRemote } from "../../base/locations";
import type { Context } from "../../base/log";
import type { RowSource } from "../../labels/write";
import { partName } from "../../storage/store";
import { writeGroups } from "./groups";
import type { Solver } from "./solver";

export function labelTable(
  solver: Solver,
  config: RunConfig,
  { signal }: Context,
): { census: CensusResult; labels: RowSource } {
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

  async function placeParts(_: unknown, folder: string): Promise<string | undefined> {
    if (isRemote(folder)) return undefined;
    const fds: number[] = [];
    mkdirSync(folder);
    try {
      while (fds.length < solver.threads) fds.push(openSync(join(folder, partName(fds.length)), "wx"));
      await solver.write(kind, fds);
      return folder;
    } finally {
      for (const fd of fds) closeSync(fd);
    }
  }

  labelForest(table, config.order);
  const text = (): AsyncIterable<Buffer> => gatherPieces(writeOnOneThread);
  const writeFile = async (fd: number): Promise<void> => void (await solver.write(kind, [fd]));
  return { census: takeCensus(table, config.order), labels: isGroups ? { text } : { text, writeFile, placeParts } };
}
