// Gives entities to labels that a solver has written, which knows nothing of them.
import { selectIds } from "../../../lib/generation/id-search";
import { NumberedIds } from "../../../lib/graph/numbered-ids";
import { makeConfig } from "../../base/config";
import { collectGarbage } from "../../base/garbage";
import { type Context, silence } from "../../base/log";
import { applyDifference, createEntities } from "../apply";
import type { Draft, DraftEntities, DraftOptions, Refresh } from "../draft";
import { Passes } from "../passes/passes";
import { createNumbers, unlessTooLarge } from "../patch";
import { describeTable, listFolder } from "../stored-table";
import { findEntitiesByJobs } from "./by-jobs";
import { readDifference } from "./from-changes";
import { seedEntities } from "./seed";

/** These should not take their memory on top of the solver's. */
const MANY_CHANGES = 100_000;

/** Makes the output folder from the folder `plain`, which has `_changes` too if there are earlier labels. */
export async function addEntities(
  refresh: Refresh,
  options: DraftOptions,
  solved: Draft,
  plain: string,
  context: Context,
): Promise<Draft> {
  const { summary, census, changes } = solved;
  const { store } = refresh.state;
  const { previous } = refresh.plan;
  const draft = options.output;
  if (changes.added + changes.removed + changes.relabelled > MANY_CHANGES && previous) collectGarbage();
  const files = await listFolder(store, plain);
  const labels = describeTable(plain, files, "labels", { rows: summary.nodes });
  const seed = seedEntities(refresh, census);
  const passes = new Passes(store, makeConfig(options, silence(context).log), { labels }, context);

  async function find(): Promise<DraftEntities | undefined> {
    if (!previous?.labels.rows) {
      const none = createNumbers(0);
      const patch = { ids: selectIds(NumberedIds.sizedFor(0, 0)), targets: none, moves: none, added: none };
      return createEntities(passes, labels, { kind: "rewrite", ...patch, seed, areNew: true }, draft);
    }
    const rows = changes.added + changes.removed + changes.relabelled;
    const changed = describeTable(plain, files, "changes", { rows });
    const difference = await unlessTooLarge(readDifference(passes, previous.labels, changed));
    if (difference) {
      // The sooner they go, the less of them reaches the disk.
      if (labels.bytes >= store.bytesWorthRemoving) await store.remove(labels.parts.map((part) => part.path));
      return (await applyDifference(passes, previous, difference, seed, draft)).entities;
    }
    const notice = "the changes do not fit in memory, so jobs find the entities.";
    summary.notices.push(notice);
    context.log.notice(notice);
    return findEntitiesByJobs(passes, previous, labels, seed, draft);
  }

  // No later run can go on from these jobs, as `plain` goes with this one.
  const entities = await find().finally(() => passes.close());
  return { ...solved, summary: { ...summary, jobs: [...summary.jobs, ...passes.jobs] }, entities };
}
