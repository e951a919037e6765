// The labels that jobs made, on their way out.

import { IdBuffer } from "../../lib/ids/id-buffer";
import { gatherPieces } from "../../lib/rows/pieces";
import type { PairRow } from "../../lib/rows/row-splitter";
import type { RowWriter } from "../../lib/rows/row-writer";
import { Setting } from "../../lib/task/settings";
import type { RowSource } from "../labels/write";
import type { Dataset } from "../runners/runner";
import type { Store } from "../storage/store";
import type { JobChain, JobRequest } from "./chain";
import { checkParts, readRows } from "./datasets";
import { encodeByJob } from "./encode-labels";
import { canMoveParts, takeParts } from "./move-parts";

/** Joins rows `label TAB node`, in which each label's rows are adjacent and its own comes first, into lines. */
async function* joinGroups(store: Store, rows: Dataset, out: RowWriter): AsyncGenerator<void> {
  const label = new IdBuffer();
  const take = ({ view, start, middle, end }: PairRow): void => {
    if (label.compare(view, start, middle) === 0) out.tab();
    else if (label.length > 0) out.endRow();
    label.set(view, start, middle);
    out.copy(view, middle + 1, end).endPart();
  };
  for await (const _ of readRows(store, rows, take)) yield;
  if (label.length > 0) out.endRow();
}

function copyJob(labels: Dataset, omitRoots: boolean): JobRequest {
  const env = { [Setting.omitRoots]: omitRoots ? "1" : "0" };
  return { name: omitRoots ? "omit-roots" : "copy", inputs: [labels], mapper: "copy-mapper", env };
}

/** The rows that the output holds or, for groups, is joined from. */
async function shapeLabels(chain: JobChain, labels: Dataset): Promise<Dataset> {
  const { omitRoots, outputFormat } = chain.config;
  if (omitRoots) return (await chain.run(copyJob(labels, true))).output;
  if (outputFormat === "labels") return labels;
  const reduce = { reducer: "dedup-reducer", shuffle: "secondary" } as const;
  return (await chain.run({ name: "groups", inputs: [labels], mapper: "groups-mapper", reduce })).output;
}

export async function prepareLabels(chain: JobChain, labels: Dataset): Promise<RowSource> {
  const { runner, config } = chain;
  const rows = await shapeLabels(chain, labels);
  const isGroups = config.outputFormat === "groups";

  async function* text(): AsyncIterable<Buffer> {
    // What is printed cannot be taken back.
    if (!config.output) await checkParts(runner.store, rows);
    yield* isGroups
      ? gatherPieces((out) => joinGroups(runner.store, rows, out))
      : readRows(runner.store, rows, (): void => {});
  }

  async function placeParts(store: Store, draft: string): Promise<string | undefined> {
    if (isGroups || rows.rows === 0 || !store.holds(rows.path)) return undefined;
    if (canMoveParts(chain, rows, store)) return takeParts(chain, rows, store, draft);
    await checkParts(store, (await chain.run({ ...copyJob(rows, false), into: draft })).output);
    return draft;
  }

  return { text, placeParts, placeEncoded: (form, store, draft) => encodeByJob(chain, rows, form, store, draft) };
}
