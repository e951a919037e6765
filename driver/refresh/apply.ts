// Writes a generation's tables by one more pass over the rows that it starts from.
import type { EntitySeed } from "../../lib/generation/entity";
import type { Tallies } from "../../lib/generation/pass";
import type { RewriteSpec } from "../../lib/generation/rewrite-pass";
import { addTallies, createEventCounts, type Table, type Tally } from "../../lib/generation/tables";
import type { Draft, DraftEntities } from "./draft";
import { EntityAssignment } from "./entities/settle";
import type { Generation } from "./manifest";
import type { Passes } from "./passes/passes";
import { type Difference, toPatch } from "./patch";
import { folderOf, type StoredTable, writeTable } from "./stored-table";

function writeTables(
  passes: Passes,
  rows: StoredTable,
  spec: RewriteSpec,
  draft: string,
  tables: Table[],
): Promise<Tallies> {
  return passes.write(rows, spec, Object.fromEntries(tables.map((table) => [table, folderOf(draft, table)])));
}

/** The tally of rows that were rewritten from the `earlier` ones. The pass summed only what it changed. */
export function completeTally({ labels }: Tallies, earlier: StoredTable): Tally {
  return addTallies(labels as Tally, { rows: 0, checksum: earlier.checksum as number });
}

/** Writes a generation from rows that have no entities yet, and gives every component a new one. */
export async function createEntities(
  passes: Passes,
  rows: StoredTable,
  spec: RewriteSpec & { seed: EntitySeed },
  draft: string,
): Promise<DraftEntities> {
  const tallies = await writeTables(passes, rows, spec, draft, ["labels", "changes", "events"]);
  const redirects = await writeTable(passes.store, folderOf(draft, "redirects"), () => []);
  const tables = { ...(tallies as Record<Table, Tally>), redirects };
  return { tables, events: { ...createEventCounts(), created: tables.events.rows } };
}

/** Without a `seed`, the generation gets no entities. */
export async function applyDifference(
  passes: Passes,
  previous: Generation,
  difference: Difference,
  seed: EntitySeed | undefined,
  draft: string,
): Promise<Pick<Draft, "labels" | "entities">> {
  const { store, config } = passes;
  const earlier = previous.labels;
  const spec: RewriteSpec = { kind: "rewrite", ...toPatch(difference) };
  if (seed === undefined) {
    const tallies = await writeTables(passes, earlier, spec, draft, ["labels", "changes"]);
    return { labels: completeTally(tallies, earlier) };
  }
  const oldRedirects = previous.tables?.redirects;
  if (oldRedirects === undefined) return { entities: await createEntities(passes, earlier, { ...spec, seed }, draft) };

  const settled = new EntityAssignment(difference, seed, config.order);
  const tallies = await writeTables(passes, earlier, { ...spec, entities: settled.entities }, draft, [
    "labels",
    "changes",
  ]);
  const tables = {
    labels: completeTally(tallies, earlier),
    changes: tallies.changes as Tally,
    events: await writeTable(store, folderOf(draft, "events"), (out) => settled.writeEvents(out)),
    redirects: await writeTable(store, folderOf(draft, "redirects"), (out) =>
      settled.writeRedirects(store, oldRedirects, out),
    ),
  };
  return { entities: { tables, events: settled.counts } };
}
