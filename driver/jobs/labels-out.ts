// The records that jobs made, on their way out as rows.
import { tmpdir } from "node:os";
import { MiB } from "../../lib/base/bytes";
import type { Stage } from "../../lib/blocks/block";
import type { Encoded } from "../../lib/formats/output/form";
import { gatherPieces } from "../../lib/rows/pieces";
import { writeRows } from "../../lib/steps/rows";
import { openMappers } from "../../lib/steps/step";
import type { RowSource } from "../labels/write";
import type { Dataset } from "../runners/runner";
import type { Store } from "../storage/store";
import type { JobChain } from "./chain";
import { checkParts, giveRecords, holdsBlocks, readBytes } from "./datasets";
import { encodeByJob } from "./encode-labels";
import { copyRecords } from "./job-input";
import { canMoveParts, takeParts } from "./move-parts";

/** The driver gets through this much sooner than a cluster can start a job and finish it. */
export const NEAR_BYTES: number = 512 * MiB;

/** Gives a stage a dataset's records as they are after its steps, on this thread. It yields after each chunk. */
export function streamRecords({ runner, config }: JobChain, dataset: Dataset, stage: Stage): AsyncGenerator<void> {
  const ignore = (): void => {};
  const hasValues = config.linkOn !== undefined;
  const setup = {
    order: config.order,
    hasValues,
    limits: { bytes: runner.tableBytes },
    partitions: 1,
    folder: tmpdir(),
  };
  const mappers = openMappers(dataset.maps ?? [], stage, { ...setup, count: ignore, onProgress: ignore });
  return giveRecords(runner.store, dataset, mappers, hasValues);
}

/** With `mayMove`, nothing else will read the dataset, so its own files can become those of an output. */
export function rowsOfDataset(chain: JobChain, dataset: Dataset, { mayMove }: { mayMove: boolean }): RowSource {
  const { runner, config } = chain;
  const areRows = !holdsBlocks(dataset) && !dataset.maps?.length;
  /** Whether a job writes to a store sooner than the driver does. */
  const suitsJob = (store: Store): boolean =>
    !store.isLocal && dataset.rows > 0 && store.holds(dataset.path) && (areRows || dataset.bytes > NEAR_BYTES);

  return {
    async *text(): AsyncIterable<Buffer> {
      // What is printed cannot be taken back.
      if (!config.output) await checkParts(runner.store, dataset);
      yield* areRows
        ? readBytes(runner.store, dataset)
        : gatherPieces((out) => streamRecords(chain, dataset, writeRows(out)));
    },

    async placeParts(store, folder): Promise<string | undefined> {
      if (areRows && mayMove && canMoveParts(chain, dataset, store)) return takeParts(chain, dataset, store, folder);
      if (!suitsJob(store)) return undefined;
      await checkParts(store, await copyRecords(chain, { inputs: [dataset], asRows: true, into: folder }));
      return folder;
    },

    async placeEncoded(form, store, folder): Promise<Encoded | undefined> {
      if (!suitsJob(store)) return undefined;
      const rows = areRows ? dataset : await copyRecords(chain, { inputs: [dataset], asRows: true });
      return encodeByJob(chain, rows, form, store, folder);
    },
  };
}
