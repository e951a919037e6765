// A generation from the solver. Its changes and entities are found by steps, on the engine that holds the labels.
import type { Kind } from "../../lib/blocks/kinds";
import { Change, findChanges } from "../../lib/features/changes";
import { Entity, findEntities } from "../../lib/features/entities";
import type { Labelled } from "../../lib/features/feature";
import { listValueLabels } from "../../lib/features/value-labels";
import { mapTables, type Table, type Tally } from "../../lib/generation/tables";
import type { Labelling, Records } from "../../lib/steps/engine";
import type { Context } from "../base/log";
import type { PriorLabels } from "../labels/prior";
import type { RowSource } from "../labels/write";
import { labelGraph, type Tables } from "../run/label";
import type { Dataset } from "../runners/runner";
import type { RunEngine } from "../solve/engine";
import { VALUES } from "../storage/store";
import type { Draft, DraftOptions, Refresh } from "./draft";
import { describeRecipe } from "./entities/key";
import { keepsValues } from "./options";
import { withPassThreads } from "./passes/on-threads";
import { checkTable } from "./passes/read-pass";
import { FOLDERS, type StoredTable } from "./stored-table";

const NO_ROWS: RowSource = { async *text(): AsyncGenerator<Buffer> {} };

/** A generation's tables, and what the steps have counted of them. */
interface Found extends Pick<Draft, "changes" | "events" | "rows" | "seeded" | "tallies"> {
  sources: Partial<Record<Table, RowSource>>;
}

function asDataset({ path, rows, bytes }: Dataset): Dataset {
  return { kind: "dataset", path, rows, bytes };
}

function describePrior({ plan, options }: Refresh): PriorLabels {
  const { previous } = plan;
  const prior: PriorLabels = {
    labels: previous && asDataset(previous.labels),
    hasEntities: previous?.tables !== undefined,
    keepsValues: keepsValues(options),
  };
  if (plan.mode !== "incremental") return prior;
  const { labels, values } = plan.previous;
  const parts = [...labels.parts, ...(values?.parts ?? [])].map((part) => part.path);
  return { ...prior, values: values && asDataset(values), parts };
}

/** The solver tests no checksum of the stored rows that it reads. `--full` has tested labels without entities already. */
async function checkStoredRows({ state, plan, options }: Refresh, context: Context): Promise<void> {
  if (plan.previous === undefined) return;
  const { labels, tables, values } = plan.previous;
  const read = options.full && !tables ? [] : [labels, tables?.redirects, values];
  const summed = read.filter((table): table is StoredTable => table?.checksum !== undefined);
  await withPassThreads(context, async (threads): Promise<void> => {
    for (const table of summed) await checkTable(state.store, table, threads);
  });
}

async function findTables(refresh: Refresh, engine: RunEngine, labelling: Labelling): Promise<Found> {
  const { previous, hasEntities } = refresh.plan;
  const open = async (table: Dataset | undefined, kind: Kind): Promise<Records | undefined> =>
    table && engine.openStored(asDataset(table), kind);
  const labels = await open(previous?.labels, previous?.tables ? Change.beforeWithEntity : Change.before);
  if (!hasEntities) {
    const { rows, counts } = await findChanges(engine, labelling, labels);
    return { sources: { changes: engine.rowsOf(rows, { mayMove: true }) }, changes: counts, tallies: {} };
  }
  const seeds = await open(refresh.seeds?.rows, Change.seed);
  const earlier = { labels, seeds, redirects: await open(previous?.tables?.redirects, Entity.redirect) };
  const { settings, key } = describeRecipe(refresh, labelling.census);
  const { tables, ...counts } = await findEntities(engine, labelling, earlier, settings, key);
  const tallies: Draft["tallies"] = {};
  const sources = mapTables((table): RowSource => {
    const { records, rows } = tables[table];
    const onTally = (tally: Tally): void => {
      // Rows that went missing are reported when the table is read again.
      if (tally.rows === rows) tallies[table] = tally;
    };
    return records ? engine.rowsOf(records, { mayMove: true, onTally }) : NO_ROWS;
  });
  return { sources, tallies, rows: mapTables((table) => tables[table].rows), ...counts };
}

export async function solveDraft(refresh: Refresh, options: DraftOptions, context: Context): Promise<Draft> {
  await checkStoredRows(refresh, context);
  const prior = describePrior(refresh);
  let found: Omit<Found, "sources"> | undefined;
  async function listTables(engine: RunEngine, labelling: Labelled): Promise<Partial<Tables>> {
    const { sources, ...counts } = await findTables(refresh, engine, labelling);
    const { labels, ...rest } = sources;
    const others = Object.fromEntries(Object.entries(rest).map(([table, rows]) => [FOLDERS[table as Table], rows]));
    if (prior.keepsValues)
      others[VALUES] = engine.rowsOf(await listValueLabels(engine, labelling, options), { mayMove: false });
    found = counts;
    return { labels, others };
  }
  const labelled = await labelGraph(options, context, { ...prior, listTables });
  return { ...labelled, ...(found as Omit<Found, "sources">) };
}
