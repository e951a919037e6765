// The driver's own reading of a job's output.

import { basename, dirname } from "node:path";
import { escapeControls, formatCount } from "../../lib/base/text";
import type { Block, Stage } from "../../lib/blocks/block";
import type { Kind } from "../../lib/blocks/kinds";
import { LineReader } from "../../lib/steps/lines";
import { childOf } from "../base/locations";
import type { Dataset } from "../runners/runner";
import type { Store } from "../storage/store";
import { checkLines, checkRead, LostRecords } from "./reconcile";

export async function listParts(store: Store, { path, rows }: Dataset): Promise<string[]> {
  const names = rows === 0 ? [] : ((await store.names(path)) ?? []);
  return names.filter((name) => name.startsWith("part-")).map((name) => childOf(path, name));
}

/** Checks by their sizes that a dataset's parts are still whole. */
export async function checkParts(store: Store, dataset: Dataset): Promise<void> {
  const files = dataset.rows === 0 ? [] : ((await store.files(dataset.path)) ?? []);
  // Hadoop may spell the start of a URI in its own way, and a generation has more parts in a folder below.
  const isOwn = (path: string): boolean => basename(dirname(path)) === basename(dataset.path);
  const parts = files.filter(({ path }) => isOwn(path) && basename(path).startsWith("part-"));
  const bytes = parts.reduce((sum, file) => sum + file.bytes, 0);
  if (bytes === dataset.bytes) return;
  const sizes = `${formatCount(bytes)} bytes, but ${formatCount(dataset.bytes)} were written`;
  throw new LostRecords(`the parts of ${escapeControls(dataset.path)} hold ${sizes}.`);
}

/** The name by which a mapper knows a dataset. */
export function folderNameOf({ path }: Dataset): string {
  return basename(path);
}

export function holdsBlocks({ pairs }: Dataset): boolean {
  return pairs !== undefined;
}

/** Gives a stage a dataset's records, and yields after each chunk. At their end it checks that none was lost. */
export async function* giveRecords(
  store: Store,
  dataset: Dataset,
  stage: Stage,
  hasValues = false,
): AsyncGenerator<void> {
  const reader = new LineReader(stage, { holds: dataset.holds, hasValues });
  for await (const chunk of store.read(await listParts(store, dataset))) yield reader.write(chunk);
  reader.finish();
  stage.flush();
  checkLines("the driver", dataset, [reader.totals]);
}

/** Turns work that gives blocks to a stage, and that yields often, into those blocks, or those of some kinds. */
export async function* collectBlocks(
  give: (stage: Stage) => Iterable<void> | AsyncIterable<void>,
  kinds?: Kind[],
): AsyncGenerator<Block> {
  const blocks: Block[] = [];
  const wants = (kind: Kind): boolean => kinds?.includes(kind) ?? true;
  const take = (block: Block): void => {
    const { kind, partition, count } = block;
    if (!wants(kind)) return;
    const words = block.words().slice();
    blocks.push({ kind, partition, count, words: () => words });
  };
  for await (const _ of give({ wants, take, flush(): void {} })) yield* blocks.splice(0);
  yield* blocks;
}

/** A dataset's bytes. At their end it checks that none was lost. */
export async function* readBytes(store: Store, dataset: Dataset): AsyncIterable<Buffer> {
  let bytes = 0;
  for await (const chunk of store.read(await listParts(store, dataset))) {
    bytes += chunk.length;
    yield chunk;
  }
  checkRead("the driver", [dataset], dataset.rows, bytes);
}
