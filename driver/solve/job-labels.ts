// The labels that jobs made, on their way out.

import { IdBuffer } from "../../lib/ids/id-buffer";
import { gatherPieces } from "../../lib/rows/pieces";
import type { PairRow } from "../../lib/rows/row-splitter";
import type { RowWriter } from "../../lib/rows/row-writer";
import { Setting } from "../../lib/task/settings";
import { childOf, isRemote } from "../base/locations";
import { printAll } from "../base/stdout";
import { countComponents } from "../jobs/census";
import type { JobChain, JobRequest } from "../jobs/chain";
import { checkParts, listParts, readRows } from "../jobs/datasets";
import type { Dataset } from "../runners/runner";
import { partName, type Store } from "../storage/store";
import type { Extras, Labels } from "./solution";

/** Whether two Hadoop URIs surely name one file system. No host stands for the default one. */
function sharesFileSystem(work: string, output: string): boolean {
  const [[scheme, , host], [outputScheme, , outputHost]] = [work.split("/"), output.split("/")];
  return isRemote(work) && scheme === outputScheme && (host === outputHost || outputHost === "");
}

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

export async function prepareLabels(chain: JobChain, labels: Dataset, extras: Extras): Promise<Labels> {
  const { runner, config, work, context } = chain;
  const census = await countComponents(chain, labels);
  const addFiles = await extras.afterJobs?.(chain, labels);
  const rows = await shapeLabels(chain, labels);
  const isGroups = config.outputFormat === "groups";
  const isBeside = sharesFileSystem(work.path, config.output ?? "");
  const stream = (): AsyncIterable<Buffer> =>
    isGroups
      ? gatherPieces((out) => joinGroups(runner.store, rows, out))
      : readRows(runner.store, rows, (): void => {});

  async function placeParts(store: Store, draft: string): Promise<string> {
    if (isGroups || rows.rows === 0 || isRemote(rows.path) !== isRemote(draft)) {
      await store.write(childOf(draft, partName(0)), stream());
    } else if (isRemote(draft) && !isBeside) {
      await checkParts(store, (await chain.run({ ...copyJob(rows, false), into: draft })).output);
    } else {
      await checkParts(store, rows);
      await work.forget();
      if (isBeside) return rows.path;
      await store.makeFolder(draft);
      await store.import(await listParts(store, rows), draft);
    }
    return draft;
  }

  return {
    census,
    holder: isBeside ? work : undefined,
    async print(): Promise<void> {
      // The census has just read the labels themselves.
      if (rows !== labels) await checkParts(runner.store, rows);
      await printAll(stream(), context.signal);
    },
    async writeFolder(store: Store, draft: string): Promise<string> {
      const folder = await placeParts(store, draft);
      await addFiles?.(folder);
      return folder;
    },
  };
}
