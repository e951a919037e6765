// `--max-degree` by jobs: one shuffle lists the hubs, and mappers that hold the list cut their edges.

import { basename } from "node:path";
import { textOfView } from "../../lib/base/bytes";
import { type CensusResult, KeyedCensus } from "../../lib/graph/census";
import { bytesPerNode } from "../../lib/graph/table-memory";
import type { PairRow } from "../../lib/rows/row-splitter";
import { RowWriter } from "../../lib/rows/row-writer";
import { LinkSetting } from "../../lib/task/link-settings";
import { Setting } from "../../lib/task/settings";
import type { Dataset, Shipment } from "../runners/runner";
import type { JobChain } from "./chain";
import { readRows } from "./datasets";

/** Of a task's table. Several mappers may share that memory, and each reads its list whole. */
const LIST_SHARE: number = 1 / 8;

/** Cuts the hubs into files that one mapper can hold. There is seldom more than one. */
async function fetchHubs(
  { runner, config }: JobChain,
  hubs: Dataset,
  bytes: number,
): Promise<{ files: Shipment[]; census: CensusResult }> {
  const census = new KeyedCensus(config.order);
  const files: Shipment[] = [];
  /** The pieces of each list that is not shipped yet. Only the last may still grow. */
  const lists: Buffer[][] = [];
  const out = new RowWriter((piece) => void lists[lists.length - 1].push(Buffer.from(piece)));
  const shipAllBut = async (kept: number): Promise<void> => {
    for (const pieces of lists.splice(0, lists.length - kept))
      files.push(await runner.ship(`ccf-hubs-${basename(hubs.path)}-${files.length}`, Buffer.concat(pieces)));
  };
  let room = 0;
  const take = ({ view, start, middle, end }: PairRow): void => {
    if (room <= 0) {
      out.flush();
      lists.push([]);
      room = bytes;
    }
    room -= bytesPerNode(middle - start);
    out.copy(view, start, end).endRow();
    const [id, degree] = textOfView(view, start, end).split("\t");
    census.addId(id, Number(degree));
  };
  for await (const _ of readRows(runner.store, hubs, take)) await shipAllBut(1);
  out.flush();
  await shipAllBut(0);
  return { files, census: census.withIds() };
}

/** The pairs that are left, and the census of the hubs, with degrees for sizes. */
export async function cutHubs(chain: JobChain, all: Dataset[]): Promise<{ pairs: Dataset[]; hubs: CensusResult }> {
  const { maxDegree, linkOn } = chain.config;
  const rules = { [LinkSetting.maxDegree]: String(maxDegree), [LinkSetting.hasValues]: linkOn ? "1" : "0" };
  const degrees = await chain.run({
    name: "degrees",
    inputs: all,
    mapper: "degrees-mapper",
    reduce: { reducer: "degrees-reducer", shuffle: "secondary" },
    env: rules,
  });
  // By the memory that the job had, so that a resumed run finds the same files.
  const bytes = LIST_SHARE * Number(degrees.env[Setting.tableBytes]);
  const { files, census } = await fetchHubs(chain, degrees.output, bytes);
  let pairs = all;
  for (const { path: file, env: shipped } of files) {
    const name = Buffer.from(chain.runner.name === "local" ? file : basename(file)).toString("base64url");
    const env = { ...rules, ...shipped, [LinkSetting.hubsFile]: name };
    const { output } = await chain.run({ name: "cut", inputs: pairs, mapper: "cut-mapper", env, sideFiles: [file] });
    await chain.discard(...pairs);
    pairs = [output];
  }
  return { pairs, hubs: census };
}
