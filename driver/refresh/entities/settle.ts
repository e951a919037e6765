// The entities of the components that a patch touches, and what becomes of the old ones.
import { PADDING } from "../../../lib/base/bytes";
import { EntityMaker, type EntitySeed } from "../../../lib/generation/entity";
import { sharedBytes } from "../../../lib/generation/id-index";
import { inherit, type Overlap } from "../../../lib/generation/inherit";
import { createEventCounts, type EventCounts } from "../../../lib/generation/tables";
import type { Order } from "../../../lib/ids/order";
import { ENTITY_BYTES } from "../../../lib/rows/entity-cell";
import type { Difference } from "../patch";

export interface Settled {
  /** As `RewriteSpec` has them. */
  entities: Uint8Array;
  /** The rows of `_events`. */
  events: string[];
  counts: EventCounts;
  /** For each entity that ended, the one that has most of its nodes, or empty text. */
  heirs: Map<string, string>;
}

export function settleEntities(difference: Difference, seed: EntitySeed, order: Order): Settled {
  const { ids, old, labels } = difference;
  const maker = new EntityMaker(seed);
  const entityOf = new Array<string>(ids.count).fill("");
  const settled = { events: [] as string[], counts: createEventCounts(), heirs: new Map<string, string>() };
  const note = (event: keyof EventCounts, entity: string, other: string): void => {
    settled.events.push(`${event}\t${entity}\t${other}`);
    settled.counts[event]++;
  };
  const create = (label: number, source: string): void => {
    entityOf[label] = String(maker.make(ids.view, ids.offsets[label], ids.offsets[label + 1]));
    note(source ? "split" : "created", entityOf[label], source);
  };
  const end = (entity: string, heir: string): void => {
    settled.heirs.set(entity, heir);
    note(heir ? "merged" : "retired", entity, heir);
  };

  const overlaps: (Overlap<number> & { oldLabel: number })[] = [];
  const isSettled = new Uint8Array(ids.count);
  difference.forEachOverlap((oldLabel, component, shared): void => {
    overlaps.push({ entity: old.entities[oldLabel], component, shared, oldLabel });
  });
  for (const { entity, component, oldLabel } of inherit(overlaps, (a, b) => ids.compare(a, b, order))) {
    entityOf[component] = entity;
    isSettled[oldLabel] = 1;
  }
  // They are sorted, so each side meets its largest overlap first.
  for (const { entity, component, oldLabel } of overlaps) {
    if (entityOf[component] === "") create(component, entity);
    if (!isSettled[oldLabel]) end(entity, entityOf[component]);
    isSettled[oldLabel] = 1;
  }
  for (const label of labels) if (entityOf[label] === "") create(label, "");
  for (let id = 0; id < old.sizes.length; id++) if (old.sizes[id] > 0 && !isSettled[id]) end(old.entities[id], "");

  const entities = sharedBytes(ENTITY_BYTES * ids.count + PADDING);
  const text = Buffer.from(entities.buffer);
  for (const label of labels) text.write(entityOf[label], ENTITY_BYTES * label, "latin1");
  return { ...settled, entities };
}
