// Entities for changes that do not fit in memory, by the jobs of lib/generation/entity-steps.ts.
import { basename } from "node:path";
import type { EntitySeed } from "../../../lib/generation/entity";
import { StepCounter, type StepName } from "../../../lib/generation/entity-steps";
import { inherit, type Overlap } from "../../../lib/generation/inherit";
import type { Table, Tally } from "../../../lib/generation/tables";
import { BlockCutter, type LineBlock, splitCells } from "../../../lib/rows/line-blocks";
import { GenerationSetting } from "../../../lib/task/generation-settings";
import { Setting } from "../../../lib/task/settings";
import type { JobChain, Outcome } from "../../jobs/chain";
import { readBytes } from "../../jobs/datasets";
import { shipFile } from "../../jobs/step-job";
import type { Dataset } from "../../runners/runner";
import type { DraftEntities } from "../draft";
import type { Generation } from "../manifest";
import { runInto, tallyOf } from "../passes/by-jobs";
import type { Passes } from "../passes/passes";
import { limitPatch } from "../patch";
import { folderOf, readTable, type StoredTable, writeLines, writeTable } from "../stored-table";

type RunStep = (step: StepName, inputs: Dataset[], iteration?: number) => Promise<Outcome>;

/** The driver matches the last live overlaps, which could take many more rounds. */
async function finishMatching({ runner, work }: JobChain, live: Dataset): Promise<Dataset> {
  const overlaps: Overlap<string>[] = [];
  const cutter = new BlockCutter((block: LineBlock): void => {
    for (const [kind, entity, component, shared] of splitCells(block))
      if (kind === "overlap") overlaps.push({ entity, component, shared: Number(shared) });
  });
  for await (const chunk of readBytes(runner.store, live)) cutter.write(chunk);
  const taken = inherit(overlaps, (a, b) => (a < b ? -1 : 1)).map((one) => `taken\t${one.entity}\t${one.component}`);
  return work.step("entities-finish", async (path): Promise<Dataset> => {
    const { rows, bytes } = await writeTable(runner.store, path, (out) => writeLines(out, taken));
    return { kind: "dataset", path, rows, bytes };
  });
}

/** Returns the datasets among whose rows are the accepted overlaps. Each round accepts the best of all, at the least. */
async function match(chain: JobChain, run: RunStep, overlaps: Dataset): Promise<Dataset[]> {
  const limits = limitPatch(chain.config);
  const taken: Dataset[] = [];
  for (let round = 1, live = overlaps; ; round++) {
    const accepted = await run("accept", [live], round);
    taken.push(accepted.output);
    if (accepted.count(StepCounter.live) === 0) return taken;
    const proposed = await run("propose", [accepted.output], round);
    const left = proposed.count(StepCounter.live);
    live = proposed.output;
    if (left === 0) return taken;
    if (left <= limits.ids && live.bytes <= limits.bytes) return [...taken, await finishMatching(chain, live)];
  }
}

export async function findEntitiesByJobs(
  passes: Passes,
  previous: Generation,
  labels: StoredTable,
  seed: EntitySeed,
  draft: string,
): Promise<DraftEntities> {
  const { store } = passes;
  const oldRedirects = previous.tables?.redirects;
  if (oldRedirects) {
    await passes.collect(previous.labels, { kind: "tally" }, (): void => {});
    for await (const _ of readTable(store, oldRedirects, (): void => {}));
  }
  const chain = await passes.openChain();
  const newLabels = await passes.fetch(labels);
  const { sideFiles, env } = await shipFile(
    chain,
    GenerationSetting.seed,
    "ccf-seed.json",
    Buffer.from(JSON.stringify(seed)),
  );
  const run: RunStep = (step, inputs, iteration) =>
    chain.run({
      name: `entities-${step}`,
      iteration,
      inputs,
      mapper: "entities-mapper",
      reduce: { reducer: "entities-reducer", shuffle: "secondary" },
      sideFiles,
      env: {
        ...env,
        [GenerationSetting.step]: step,
        [Setting.labelsFolder]: basename(newLabels.path),
      },
    });
  const pick = async (table: Table, inputs: Dataset[]): Promise<Tally> => {
    const request = { name: table, inputs, mapper: "table-mapper", env: { [GenerationSetting.table]: table } };
    return tallyOf(await runInto(chain, request, store, folderOf(draft, table)));
  };

  const nodes = (await run("join", [await passes.fetch(previous.labels), newLabels])).output;
  const overlaps = (await run("overlaps", oldRedirects ? [nodes] : [])).output;
  const taken = await match(chain, run, overlaps);
  const assigned = await run("assign", [nodes, overlaps, ...taken]);
  await chain.discard(nodes);
  const fates = oldRedirects ? [assigned.output, overlaps, ...taken, await passes.fetch(oldRedirects)] : [];
  const ended = await run("redirect", fates);
  return {
    tables: {
      labels: await pick("labels", [assigned.output]),
      changes: await pick("changes", [assigned.output]),
      events: await pick("events", [assigned.output, ended.output]),
      redirects: await pick("redirects", [ended.output]),
    },
    events: {
      created: assigned.count("created"),
      merged: ended.count("merged"),
      split: assigned.count("split"),
      retired: ended.count("retired"),
    },
  };
}
