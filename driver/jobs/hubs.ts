// `--max-degree` by jobs: one shuffle lists the hubs, and mappers that hold the list cut their edges.

import { appendFileSync } from "node:fs";
import { basename, join } from "node:path";
import { textOfView } from "../../lib/base/bytes";
import { type CensusResult, KeyedCensus } from "../../lib/graph/census";
import { bytesPerNode } from "../../lib/graph/table-memory";
import type { PairRow } from "../../lib/rows/row-splitter";
import { RowWriter } from "../../lib/rows/row-writer";
import { LinkSetting } from "../../lib/task/link-settings";
import { Setting } from "../../lib/task/settings";
import type { Dataset } from "../runners/runner";
import type { JobChain } from "./chain";
import { readRows } from "./datasets";

/** Of a task's table. Several mappers may share that memory, and each reads its list whole. */
const LIST_SHARE: number = 1 / 8;

/** Cuts the hubs into local files that one mapper can hold. There is seldom more than one. */
async function fetchHubs(
  { runner, work, config }: JobChain,
  hubs: Dataset,
  bytes: number,
): Promise<{ files: string[]; census: CensusResult }> {
  const census = new KeyedCensus(config.order);
  const files: string[] = [];
  const out = new RowWriter((piece) => appendFileSync(files[files.length - 1], piece));
  let room = 0;
  const take = ({ view, start, middle, end }: PairRow): void => {
    if (room <= 0) {
      out.flush();
      files.push(join(work.localScratch, `ccf-hubs-${basename(hubs.path)}-${files.length}`));
      room = bytes;
    }
    room -= bytesPerNode(middle - start);
    out.copy(view, start, end).endRow();
    const [id, degree] = textOfView(view, start, end).split("\t");
    census.addId(id, Number(degree));
  };
  for await (const _ of readRows(runner.store, hubs, take));
  out.flush();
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
  for (const file of files) {
    const name = Buffer.from(chain.runner.name === "local" ? file : basename(file)).toString("base64url");
    const env = { ...rules, [LinkSetting.hubsFile]: name };
    const { output } = await chain.run({ name: "cut", inputs: pairs, mapper: "cut-mapper", env, sideFiles: [file] });
    await chain.discard(...pairs);
    pairs = [output];
  }
  return { pairs, hubs: census };
}
