// Gives entities to labels that a solver has written, which knows nothing of them.
import { IdIndex } from "../../../lib/generation/id-index";
import { makeConfig } from "../../base/config";
import { type Context, silence } from "../../base/log";
import { applyDifference, createEntities } from "../apply";
import type { Draft, DraftEntities, DraftOptions, Refresh } from "../draft";
import { Passes } from "../passes/passes";
import { createNumbers, unlessTooLarge } from "../patch";
import { describeTable, listFolder } from "../stored-table";
import { readDifference } from "./from-changes";
import { seedEntities } from "./seed";

/** Makes the output folder from the folder `plain`, which has `_changes` too if there are earlier labels. */
export async function addEntities(
  refresh: Refresh,
  options: DraftOptions,
  { summary, census, changes }: Draft,
  plain: string,
  context: Context,
): Promise<Draft> {
  const { store } = refresh.state;
  const { previous } = refresh.plan;
  const draft = options.output;
  const files = await listFolder(store, plain);
  const labels = describeTable(plain, files, "labels", { rows: summary.nodes });
  const seed = seedEntities(refresh, census);
  const passes = new Passes(store, makeConfig(options, silence(context).log), { labels }, context);

  async function find(): Promise<DraftEntities | undefined> {
    if (!previous?.labels.rows) {
      const none = createNumbers(0);
      const patch = { ids: new IdIndex().select(() => false), targets: none, moves: none, added: none };
      return createEntities(passes, labels, { kind: "rewrite", ...patch, seed, areNew: true }, draft);
    }
    const rows = changes.added + changes.removed + changes.relabelled;
    const changed = describeTable(plain, files, "changes", { rows });
    const difference = await unlessTooLarge(readDifference(passes, previous.labels, changed));
    if (difference) return applyDifference(passes, previous, difference, seed, draft);
    context.log.notice("the changes do not fit in memory, so jobs find the entities.");
    return (await import("./by-jobs")).findEntitiesByJobs(passes, previous, labels, seed, draft);
  }

  // No later run can go on from these jobs, as `plain` goes with this one.
  const entities = await find().finally(() => passes.close());
  return { summary: { ...summary, jobs: [...summary.jobs, ...passes.jobs] }, census, changes, entities };
}
