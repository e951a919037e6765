// Lasting IDs, for labels that a solver has found. Each node is joined with its earlier label and entity (changes.ts), the
// entities are matched with the components (entities-matching.ts), and then the steps here write the generation's tables.
import { eachRecord } from "../blocks/block";
import { defineKinds, Graph, type Kind } from "../blocks/kinds";
import { EntityMaker, type EntitySettings } from "../generation/entity";
import { createEventCounts, EVENTS, type EventCounts } from "../generation/events";
import type { Table } from "../generation/tables";
import { countComponents, countNodes } from "../graph/census";
import { BLANK, Id, idOfText } from "../ids/id";
import { createIdBuffer } from "../ids/packed";
import { type ChangeCounts, createChangeCounts } from "../rows/changes";
import { byKey, type Group } from "../steps/by-key";
import { type Engine, type Labelling, only, type Records, through } from "../steps/engine";
import { ANY_ORDER } from "../steps/record-order";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../steps/step";
import { Change, compareLabels, type Earlier } from "./changes";
import { Match, matchEntities, orderClaims } from "./entities-matching";
import { setUntouchedAside } from "./entities-untouched";

/** The rows of a generation's tables. One of the labels has the same fields as that of a node that stayed. */
export const Entity = {
  label: Change.stayed,
  ...defineKinds("entities", {
    change: ["node", "before", "after", "entityBefore", "entity"],
    event: ["event", "entity", "other"],
    redirect: ["entity", "current"],
  }),
};

const ByComponent = defineKinds("components' entities", {
  inherits: ["component", "entity"],
  claim: ["component", "entity", "shared", "born", "isBest"],
  stayer: ["component", "node", "entityBefore"],
  newcomer: ["component", "node", "before", "entityBefore"],
  /** A node that is gone is nobody's label. */
  gone: ["node", "before", "entityBefore"],
});

const ByEntity = defineKinds("entities' fates", {
  taken: ["entity"],
  /** Most of its nodes now have the heir. It has ended, unless another component has taken it. */
  left: ["entity", "heir"],
  begun: ["entity", "source"],
  redirected: ["entity", "former"],
});

const Counter = { changes: "EntityChanges", redirects: "Redirects" } as const;

/** Returns a function that makes a label's new entity, which lasts until its next call. */
function openMaker(settings: EntitySettings, key: Uint8Array): (label: Id) => Id {
  const maker = new EntityMaker(settings, key);
  const [spelled, entity] = [createIdBuffer(), new Id()];
  return (label): Id => {
    maker.make(spelled, 0, label.spell(spelled));
    return entity.setText(maker.view, 0, maker.length);
  };
}

/** With nothing before it, every component gets a new entity. It is shipped the key. */
const create = defineStep<EntitySettings>({
  name: "entities-create",
  map(task, settings): Mapper {
    const [labels, events] = [task.out(Entity.label), task.out(Entity.event)];
    const [make, created] = [openMaker(settings, task.shipped), idOfText("created")];
    const last = new Id();
    let entity = BLANK;
    return mapRecords(task, {
      [Graph.label](node, label): void {
        if (!last.equals(label)) entity = make(last.hold(label));
        labels.write(node, label, entity);
        if (node.equals(label)) events.write(created, entity, BLANK);
      },
    });
  },
});

const allAdded = defineStep({
  name: "entities-added",
  map(task): Mapper {
    const changes = task.out(Entity.change);
    return mapRecords(task, {
      [Entity.label]: (node, label, entity) => changes.write(node, BLANK, label, BLANK, entity),
    });
  },
});

/** By component: its entity is settled before its nodes come. It is shipped the key. */
const assign = defineStep<EntitySettings>({
  name: "entities-assign",

  map(task): Mapper {
    const [inherits, claims, stayers, newcomers, gone] = Object.values(ByComponent).map((kind) => task.out(kind));
    return mapRecords(task, {
      [Match.taken]: (entity, component) => inherits.write(component, entity),
      [Match.claim]: claims,
      [Change.stayed]: (node, label, entity) => stayers.write(label, node, entity),
      [Change.moved]: (node, before, after, entity) =>
        after.isBlank ? gone.write(node, before, entity) : newcomers.write(after, node, before, entity),
    });
  },

  reduce(task, settings): Reducer {
    const [labels, changes] = [task.out(Entity.label), task.out(Entity.change)];
    const [left, begun] = [task.out(ByEntity.left), task.out(ByEntity.begun)];
    const make = openMaker(settings, task.shipped);
    const inherited = new Id();
    let changeCount = 0;
    function change(node: Id, before: Id, after: Id, entityBefore: Id, entity: Id): void {
      changes.write(node, before, after, entityBefore, entity);
      changeCount++;
    }
    function begin(component: Id, source: Id): Id {
      const entity = make(component);
      begun.write(entity, source);
      return entity;
    }
    function reduce(component: Id, group: Group): void {
      const [, second, third, fourth, isBest] = group.fields;
      let entity = group.next(ByComponent.inherits) ? inherited.hold(second) : undefined;
      // The entity that gave it most comes first.
      while (group.next(ByComponent.claim)) {
        entity ??= begin(component, second);
        if (isBest.toNumber() === 1 && !second.equals(entity)) left.write(second, entity);
      }
      while (group.next(ByComponent.stayer)) {
        entity ??= begin(component, BLANK);
        labels.write(second, component, entity);
        if (!third.equals(entity)) change(second, component, component, third, entity);
      }
      while (group.next(ByComponent.newcomer)) {
        entity ??= begin(component, BLANK);
        labels.write(second, component, entity);
        change(second, third, component, fourth, entity);
      }
      if (group.next(ByComponent.gone)) change(component, second, BLANK, third, BLANK);
    }
    const comparisons = {
      [ByComponent.claim]: orderClaims("largest"),
      [ByComponent.stayer]: ANY_ORDER,
      [ByComponent.newcomer]: ANY_ORDER,
    };
    return byKey(task, reduce, { comparisons, end: () => task.count(Counter.changes, changeCount) });
  },
});

/** By entity: writes its event. The redirects to one that has ended follow it to its heir, or end too. */
const redirect = defineStep({
  name: "entities-events",

  map(task): Mapper {
    const [taken, left, begun, redirected] = Object.values(ByEntity).map((kind) => task.out(kind));
    return mapRecords(task, {
      [Match.taken]: (entity) => taken.write(entity),
      [Match.lost]: (entity) => left.write(entity, BLANK),
      [ByEntity.left]: left,
      [ByEntity.begun]: begun,
      [Entity.redirect]: (former, entity) => redirected.write(entity, former),
    });
  },

  reduce(task): Reducer {
    const [events, redirects] = [task.out(Entity.event), task.out(Entity.redirect)];
    const names = Object.fromEntries(EVENTS.map((name) => [name, idOfText(name)]));
    const counts = { ...createEventCounts(), [Counter.redirects]: 0 };
    const heir = new Id();
    function writeEvent(name: keyof EventCounts, entity: Id, other: Id): void {
      events.write(names[name], entity, other);
      counts[name]++;
    }
    function writeRedirect(former: Id, current: Id): void {
      if (current.isBlank) return;
      redirects.write(former, current);
      counts[Counter.redirects]++;
    }
    function reduce(entity: Id, group: Group): void {
      const [, other] = group.fields;
      const hasEnded = !group.next(ByEntity.taken) && group.next(ByEntity.left);
      if (hasEnded) {
        writeEvent(other.isBlank ? "retired" : "merged", entity, other);
        writeRedirect(entity, heir.hold(other));
      }
      if (group.next(ByEntity.begun)) writeEvent(other.isBlank ? "created" : "split", entity, other);
      while (group.next(ByEntity.redirected)) writeRedirect(other, hasEnded ? heir : entity);
    }
    const end = (): void => {
      for (const [name, count] of Object.entries(counts)) task.count(name, count);
    };
    return byKey(task, reduce, { comparisons: { [ByEntity.redirected]: ANY_ORDER }, end });
  },
});

export interface EarlierEntities extends Earlier {
  /** The last generation's records of `Entity.redirect`, if it has entities. */
  redirects?: Records;
}

export interface Entities {
  /** Each table's records, and how many they are. */
  tables: Record<Table, { records?: Records; rows: number }>;
  changes: ChangeCounts;
  events: EventCounts;
  /** How many distinct entities the seeds have. */
  seeded?: number;
}

/** Thrown for a node to which the seeds give two entities. All three are latin1. */
export class SeededTwice extends Error {
  constructor(readonly cells: string[]) {
    super("the seeds give a node two entities.");
  }
}

async function refuseConflicts(engine: Engine, rows: Records): Promise<void> {
  const refuse = eachRecord((node, entity, other): void => {
    throw new SeededTwice([node, entity, other].map(String));
  });
  for await (const block of engine.read(rows, [Change.seededTwice])) refuse(block);
}

function pick(records: Records, kind: Kind, rows: number): Entities["tables"][Table] {
  return { records: rows > 0 ? through(records, only([kind])) : undefined, rows };
}

async function createEntities(
  engine: Engine,
  { labels, census }: Labelling,
  settings: EntitySettings,
  key: Uint8Array,
): Promise<Entities> {
  const [nodes, components] = [countNodes(census), countComponents(census)];
  const { output } = await engine.run(create(settings, key), [labels]);
  return {
    tables: {
      labels: pick(output, Entity.label, nodes),
      changes: { records: through(output, allAdded()), rows: nodes },
      events: pick(output, Entity.event, components),
      redirects: { rows: 0 },
    },
    changes: { ...createChangeCounts(), added: nodes },
    events: { ...createEventCounts(), created: components },
  };
}

/** `key` is the secret from which this generation's new entities are made. */
export async function findEntities(
  engine: Engine,
  labelling: Labelling,
  earlier: EarlierEntities,
  settings: EntitySettings,
  key: Uint8Array,
): Promise<Entities> {
  if (!earlier.labels && !earlier.seeds) return createEntities(engine, labelling, settings, key);
  const nodes = countNodes(labelling.census);
  const changes = await compareLabels(engine, labelling.labels, earlier, true);
  if (changes.hasConflicts) await refuseConflicts(engine, changes.rows);
  const { touched, untouched } = earlier.redirects
    ? await setUntouchedAside(engine, changes, nodes)
    : { touched: [changes.rows], untouched: undefined };
  const { claims, rounds, entities } = await matchEntities(engine, touched, settings);
  const assigned = await engine.run(assign(settings, key), [...touched, claims, ...rounds]);
  let labels = pick(assigned.output, Entity.label, nodes);
  if (untouched && touched.length === 0) labels = pick(untouched, Entity.label, nodes);
  else {
    const all = untouched && [untouched, assigned.output];
    if (all) labels.records = (await engine.run(only([Entity.label]), all, { rowsOf: Entity.label })).output;
    await engine.free(changes.rows);
  }
  const fates = [assigned.output, claims, ...rounds.slice(1), earlier.redirects ?? []].flat();
  const { output, count } = await engine.run(redirect(), fates);
  await engine.free(claims, ...rounds);
  const events = Object.fromEntries(EVENTS.map((name) => [name, count(name)])) as EventCounts;
  const eventCount = EVENTS.reduce((sum, name) => sum + events[name], 0);
  return {
    tables: {
      labels,
      changes: pick(assigned.output, Entity.change, assigned.count(Counter.changes)),
      events: pick(output, Entity.event, eventCount),
      redirects: pick(output, Entity.redirect, count(Counter.redirects)),
    },
    changes: changes.counts,
    events,
    seeded: earlier.seeds && entities,
  };
}
