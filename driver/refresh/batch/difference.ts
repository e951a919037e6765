// How a batch changes the last generation: two passes over its rows find that out, and a third writes the next.
import { addCounts } from "../../../lib/generation/count-pass";
import { type IdSelection, selectIds } from "../../../lib/generation/id-search";
import type { RewriteSpec } from "../../../lib/generation/rewrite-pass";
import { addTallies, type Tally } from "../../../lib/generation/tables";
import { ABSENT } from "../../../lib/graph/dictionary";
import type { NumberedIds } from "../../../lib/graph/numbered-ids";
import { childOf } from "../../base/locations";
import { VALUES } from "../../storage/store";
import type { Draft } from "../draft";
import type { EntityRecipe } from "../entities/key";
import type { Generation } from "../manifest";
import type { Passes } from "../passes/passes";
import { folderOf, type StoredTable, writeTable } from "../stored-table";
import type { BatchGraph, Merges } from "./batch-graph";
import { BatchEntities } from "./entities";
import { PatchTooLarge } from "./patch";

export interface Difference extends Merges {
  ids: NumberedIds;
  /** The labels of the old components that are touched, and by their numbers the size of each. */
  touched: IdSelection;
  sizes: Float64Array;
  entities?: BatchEntities;
}

export async function findDifference(graph: BatchGraph, passes: Passes, previous: Generation): Promise<Difference> {
  const { ids } = graph;
  const { labels, values, tables } = previous;
  const spec = { kind: "find", cell: "node", ids: selectIds(ids) } as const;
  for (const table of ids.count > 0 ? [labels, values ?? []].flat() : [])
    await passes.collect(table, spec, (block) => graph.addRows(block));
  const merges = graph.solve(passes.config.order, values !== undefined);
  const touched = selectIds(ids, (id) => merges.targets[id] !== ABSENT);
  const sizes = new Float64Array(ids.count);
  const entities = tables && new BatchEntities(ids, merges);
  if (touched.isWanted.includes(1)) {
    await passes.collect(labels, { kind: "count", ids: touched }, (block): void => {
      addCounts(block, sizes, (label, start, end) => entities?.addOld(label, block.view, start, end));
      if (entities && entities.used > ids.limits.bytes) throw new PatchTooLarge();
    });
  }
  return { ...merges, ids, touched, sizes, entities };
}

/** Visits each old component that is touched, with its new label and its size. */
export function forEachTouched(
  { targets, sizes }: Difference,
  visit: (oldLabel: number, label: number, size: number) => void,
): void {
  for (let id = 0; id < targets.length; id++) if (targets[id] !== ABSENT) visit(id, targets[id], sizes[id]);
}

/** The tally of rows that were rewritten from the `earlier` ones. The pass summed only what it changed. */
function completeTally(written: Tally | undefined, earlier: StoredTable): Tally {
  return addTallies(written as Tally, { rows: 0, checksum: earlier.checksum as number });
}

/** Writes all tables of the next generation into the folder `draft`. `recipe` is for a generation with entities. */
export async function applyDifference(
  passes: Passes,
  { labels, values, tables }: Generation,
  { touched, targets, added, addedValues, sizes, entities }: Difference,
  recipe: EntityRecipe,
  draft: string,
): Promise<Pick<Draft, "tallies" | "events" | "values">> {
  const { store } = passes;
  const spec: RewriteSpec = { kind: "rewrite", ids: touched, targets, added };
  const folders = { labels: folderOf(draft, "labels"), changes: folderOf(draft, "changes") };
  const written = await passes.write(labels, { ...spec, entities: entities?.assign(sizes, recipe) }, folders);
  const tallies: Draft["tallies"] = { labels: completeTally(written.labels, labels) };
  if (entities && tables) {
    tallies.changes = written.changes;
    tallies.events = await writeTable(store, folderOf(draft, "events"), (out) => entities.writeEvents(out));
    tallies.redirects = await writeTable(store, folderOf(draft, "redirects"), (out) =>
      entities.writeRedirects(store, tables.redirects, out),
    );
  }
  if (values === undefined) return { tallies, events: entities?.counts };
  const ofValues = await passes.write(values, { ...spec, added: addedValues }, { labels: childOf(draft, VALUES) });
  return { tallies, events: entities?.counts, values: completeTally(ofValues.labels, values) };
}
