// `--thresholds` by jobs: the pairs of one threshold before an algorithm, and the rows of all after the last.
import { basename } from "node:path";
import { LinkSetting } from "../../lib/task/link-settings";
import type { RowSource } from "../labels/write";
import type { Dataset } from "../runners/runner";
import type { JobChain } from "./chain";
import { rowsOfDataset } from "./changes";
import { checkParts } from "./datasets";
import { encodeByJob } from "./encode-labels";

/** The `labels` of the next higher threshold stand for its pairs. */
export async function selectPairs(chain: JobChain, all: Dataset[], level: number, labels?: Dataset): Promise<Dataset> {
  const env = {
    [LinkSetting.level]: String(level),
    [LinkSetting.hasLabels]: labels ? "1" : "0",
    [LinkSetting.hasValues]: chain.config.linkOn ? "1" : "0",
  };
  const inputs = labels ? [...all, labels] : all;
  return (await chain.run({ name: "threshold", inputs, mapper: "threshold-mapper", env })).output;
}

export async function joinColumns(chain: JobChain, columns: Dataset[]): Promise<RowSource> {
  const { output } = await chain.run({
    name: "columns",
    inputs: columns,
    mapper: "columns-mapper",
    reduce: { reducer: "columns-reducer", shuffle: "secondary" },
    env: { [LinkSetting.columnFolders]: columns.map(({ path }) => basename(path)).join("/") },
  });
  // What is printed cannot be taken back.
  if (!chain.config.output) await checkParts(chain.runner.store, output);
  return {
    ...rowsOfDataset(chain, output),
    placeEncoded: (form, store, draft) => encodeByJob(chain, output, form, store, draft),
  };
}
