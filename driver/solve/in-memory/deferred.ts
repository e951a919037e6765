// `--max-degree` and `--thresholds` in memory: the table numbers all IDs first, and then the log's pairs are linked.

import { mkdirSync } from "node:fs";
import { tmpdir } from "node:os";
import { findHubs } from "../../../lib/graph/hubs";
import { listLevels } from "../../../lib/ids/levels";
import type { RunConfig } from "../../base/config";
import type { Reader } from "../../input/blocks";
import type { RowSource } from "../../labels/write";
import type { Run } from "../on-disk/runs";
import { type Scratch, ScratchFiles } from "../on-disk/scratch";
import { type Piece, replayPieces } from "../pair-log";
import type { Counts } from "../solution";
import { ThreadRows } from "../threads/rows";
import { countTable, readIntoTable, type TablePool, tasksOf } from "./table";

export class DeferredTable {
  private readonly files: ScratchFiles;
  private pieces: Piece[] = [];
  /** The file of every threshold's labels. */
  private columns: Scratch | undefined;

  constructor(
    private readonly pool: TablePool,
    private readonly config: RunConfig,
  ) {
    const folder = config.workDir ?? tmpdir();
    mkdirSync(folder, { recursive: true });
    this.files = new ScratchFiles(folder, pool.size, 0);
  }

  /** Numbers the input's IDs until it ends (true) or the table is full (false). */
  async fill(reader: Reader): Promise<boolean> {
    const { pool } = this;
    pool.prepare("beginLog", this.files.open());
    const fits = await readIntoTable(pool, reader);
    this.pieces = (await pool.each("endLog")).flat();
    return fits;
  }

  /** Spills a full table's pairs, and those that it had no room for. */
  async spill(scratch: Scratch): Promise<Run[]> {
    const { pool, pieces } = this;
    await pool.forEach({ step: "moving the table to disk", count: pieces.length }, "spillPiece", pieces, scratch);
    return (await pool.each("endSpill", scratch)).flat();
  }

  /** The counts for each threshold, in the order given. It leaves the table flat, as the lowest has it. */
  async link(spareWords: number): Promise<Counts[]> {
    const { pool, config } = this;
    const { maxDegree, thresholds } = config;
    const unnumbered = this.pieces.filter(({ hasIntegers }) => hasIntegers);
    await pool.forEach({ step: "numbering IDs", count: unnumbered.length }, "numberPiece", unnumbered);
    if (config.linkOn !== undefined) await pool.each("setValuesAside");
    const forest = pool.main.table.describeUnlinked(spareWords);
    const counts: Counts[] = [];
    this.columns = thresholds && this.files.open();
    for (const { level, column } of listLevels(thresholds)) {
      // With no hubs to cut, a lower threshold only adds to the links of the one before.
      const isAnew = maxDegree !== undefined;
      if (counts.length > 0)
        for (const [start, end] of forest.ranges) pool.main.table.forest.reopen(start, end, isAnew);
      const pieces = this.pieces.filter((piece) => (isAnew ? piece.level >= level : piece.level === level));
      const hubs = isAnew ? await findHubs(forest, replayPieces(pieces, pool), { ...config, maxDegree }) : undefined;
      await pool.forEach({ step: "linking", count: pieces.length }, "linkPiece", pieces, hubs?.bits);
      await pool.forEach(tasksOf(pool, "labelling"), "flatten");
      counts[column] = { census: await countTable(pool), hubs: hubs?.census };
      if (this.columns) await pool.forEach(tasksOf(pool, "labelling"), "storeColumn", column, this.columns);
    }
    this.files.close(new Set(this.pieces.map(({ fd }) => fd)));
    return counts;
  }

  /** With thresholds: rows of a node and its label at each. */
  writeColumns(): RowSource | undefined {
    const { pool, columns } = this;
    const phase = { ...tasksOf(pool, "writing"), isPrinting: !this.config.output };
    return columns && new ThreadRows(pool, phase, (part, to) => pool.forEach(part, "writeColumns", columns, to));
  }

  close(): void {
    this.files.close();
  }
}
