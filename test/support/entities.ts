// A plain model of the rule for lasting IDs, which follows a state from one generation to the next.
import { join } from "node:path";
import { expect } from "vitest";
import { readJson, rowsIn } from "./ccf";
import { componentsOf, isSmaller } from "./oracle";
import { randomEdges, seededRandom } from "./refresh";

const cellsOf = (rows) => rows.map((row) => row.split("\t"));

/** The sorted rows of each table of a generation. */
export const tablesIn = (folder) => ({
  labels: rowsIn(folder),
  changes: rowsIn(join(folder, "_changes")),
  events: rowsIn(join(folder, "_events")),
  redirects: rowsIn(join(folder, "_redirects")),
});

/** Each `next` adds, changes or removes a file of a `site`. The first three add, add and change. */
export function writeHistory(place, seed, spell, isReversed = false) {
  const roll = seededRandom(seed);
  const files = new Map();
  let step = 0;
  const put = (name, edges) => {
    files.set(name, edges);
    place.put(name, isReversed ? edges.map((ids) => ids.toReversed()).toReversed() : edges);
  };
  return {
    next() {
      const names = [...files.keys()];
      const name = names[roll(names.length)];
      const edges = randomEdges(roll, 10 + roll(25), 200, spell);
      const choice = step++ === 2 ? 2 : names.length < 2 ? 0 : names.length > 5 ? 3 : roll(4);
      if (choice < 2) put(`${1000 + step}.tsv`, edges);
      else if (choice === 2) put(name, [...files.get(name).filter(() => roll(3) > 0), ...edges.slice(8)]);
      else if (files.delete(name)) place.drop(name);
    },
    /** The fields of a summary that describe the components. */
    census(order) {
      const components = componentsOf([...files.values()].flat(), order);
      components.sort((a, b) => b.length - a.length || (isSmaller(a[0], b[0], order) ? -1 : 1));
      const sizeHistogram = {};
      for (const { length } of components) sizeHistogram[length] = (sizeHistogram[length] ?? 0) + 1;
      const describe = (ids) => ({ label: Buffer.from(ids[0], "latin1").toString(), size: ids.length });
      return { components: components.length, sizeHistogram, largestComponents: components.slice(0, 10).map(describe) };
    },
  };
}

/** `oldRows` are those of a generation without entities, and `seeds` are pairs of a node and its entity. */
export function entityModel(order = "natural", oldRows = [], { seeds = [], inherit = "largest" } = {}) {
  let before = new Map(cellsOf(oldRows).map(([node, label]) => [node, { label, entity: "" }]));
  for (const [node, entity] of seeds) before.set(String(node), { ...before.get(String(node)), entity });
  /** The generation of every entity that there ever was, and what each that merged became. */
  const born = new Map(seeds.map(([, entity]) => [entity, 0]));
  const mergedInto = new Map();
  const seen = { created: 0, merged: 0, split: 0, retired: 0 };
  let generation = 0;

  function listPairs(now) {
    const pairs = new Map();
    for (const [node, { label }] of now) {
      const entity = before.get(node)?.entity;
      if (!entity) continue;
      const key = `${entity}\t${label}`;
      pairs.set(key, { entity, label, shared: (pairs.get(key)?.shared ?? 0) + 1 });
    }
    const byFixedRule = (a, b) =>
      (a.entity === b.entity ? isSmaller(a.label, b.label, order) : a.entity < b.entity) ? -1 : 1;
    const byAge = (a, b) => born.get(a.entity) - born.get(b.entity);
    const bySize = [...pairs.values()].sort((a, b) => b.shared - a.shared || byAge(a, b) || byFixedRule(a, b));
    return { bySize, byRule: inherit === "oldest" ? bySize.toSorted(byAge) : bySize };
  }

  /** Checks the next generation's tables against the labels that it must have, and returns its counts of events. */
  function check(tables, expectedLabels) {
    generation++;
    const now = new Map(cellsOf(tables.labels).map(([node, label, entity]) => [node, { label, entity }]));
    const given = new Map([...now.values()].map(({ label, entity }) => [label, entity]));
    const { bySize, byRule } = listPairs(now);
    const entityOf = new Map();
    const alive = new Set();
    for (const { entity, label } of byRule) {
      if (entityOf.has(label) || alive.has(entity)) continue;
      entityOf.set(label, entity);
      alive.add(entity);
    }
    const events = [];
    const firstOf = (side) => new Map(bySize.toReversed().map((pair) => [pair[side], pair]));
    const [byLabel, byEntity] = [firstOf("label"), firstOf("entity")];
    for (const [label, entity] of given) {
      if (entityOf.has(label)) continue;
      if (born.has(entity) || !/^(e|w+)[0-9a-v]{23}$/.test(entity)) expect.fail(`${entity} is no new entity`);
      born.set(entity, generation);
      entityOf.set(label, entity);
      alive.add(entity);
      const source = byLabel.get(label)?.entity;
      events.push(source ? ["split", entity, source] : ["created", entity, ""]);
    }
    for (const entity of new Set([...before.values()].map((row) => row.entity))) {
      if (entity === "" || alive.has(entity)) continue;
      const heir = entityOf.get(byEntity.get(entity)?.label);
      events.push(heir ? ["merged", entity, heir] : ["retired", entity, ""]);
      if (heir) mergedInto.set(entity, heir);
    }
    const follow = (entity) => (mergedInto.has(entity) ? follow(mergedInto.get(entity)) : entity);
    const changes = [...new Set([...before.keys(), ...now.keys()])]
      .map((node) => [node, before.get(node), now.get(node)])
      .filter(([, old, row]) => old?.label !== row?.label || old?.entity !== row?.entity)
      .map(([node, old, row]) => [node, old?.label, row?.label, old?.entity, row?.entity]);
    const toRows = (rows) => rows.map((cells) => cells.join("\t")).sort();
    expect(tables).toEqual({
      labels: toRows(cellsOf(expectedLabels).map(([node, label]) => [node, label, entityOf.get(label)])),
      changes: toRows(changes),
      events: toRows(events),
      redirects: toRows([...mergedInto.keys()].map((old) => [old, follow(old)]).filter(([, end]) => alive.has(end))),
    });
    before = now;
    const counts = { created: 0, merged: 0, split: 0, retired: 0 };
    for (const [event] of events) for (const tally of [counts, seen]) tally[event]++;
    return counts;
  }

  return {
    check,
    /** How many events of each kind the history has had. */
    seen,
    /** Checks the newest generation of a `site`. */
    expectFresh(place) {
      const tables = tablesIn(place.current);
      expect(readJson(place.current, "_summary.json").refresh.entities).toEqual(check(tables, place.expected(order)));
      return tables;
    },
  };
}
