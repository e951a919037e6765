// The rules as plainly as they can be said: every link in its order, on sets of strings. IDs are latin1.
import { isSmaller } from "./oracle";

const compareIds = (order) => (a, b) => (a === b ? 0 : isSmaller(a, b, order) ? -1 : 1);

const byBytes = (a, b) => (a < b ? -1 : a > b ? 1 : 0);
const byParts = (a, b) => a.reduce((order, part, at) => order || byBytes(part, b[at]), 0);

/** The links of `[a, b, score]` rows, strongest first. An edge that is repeated has its best score. */
export function listEdges(rows, { order, isLowBest = false }) {
  const compare = compareIds(order);
  const all = rows
    .filter(([a, b]) => a !== b)
    .map(([a, b, score]) => ({ nodes: [a, b].sort(compare), score }))
    .sort(
      (x, y) =>
        (isLowBest ? 1 : -1) * ((x.score ?? 0) - (y.score ?? 0)) ||
        compare(x.nodes[0], y.nodes[0]) ||
        compare(x.nodes[1], y.nodes[1]),
    );
  return all.filter(({ nodes }, at) => all.findIndex((other) => `${other.nodes}` === `${nodes}`) === at);
}

/** The links of `[record, key's place, parts]` rows, strongest first. */
export function listValues(rows, keyNames) {
  const sorted = rows.toSorted((x, y) => x[1] - y[1] || byParts(x[2], y[2]));
  const values = new Map();
  for (const [record, key, parts] of sorted) {
    const name = JSON.stringify([key, parts]);
    if (!values.has(name)) values.set(name, { nodes: [], key: keyNames[key], value: parts.join("+") });
    if (!values.get(name).nodes.includes(record)) values.get(name).nodes.push(record);
  }
  return [...values.values()];
}

/**
 * `holdings` has, for each name of `--at-most-one`, a function that gives a node's own values. A link that `isHub` is cut
 * first. Returns undefined for a contradiction.
 */
export function applyRules({ nodes, links, holdings = [], apart = [], together = [], splitAbove, order, isLowBest }) {
  const partOf = new Map([...nodes, ...together.flat()].map((node) => [node, [node]]));
  const unite = (some) => [...new Set(some.flatMap((node) => partOf.get(node)))];
  const join = (part) => part.map((node) => partOf.set(node, part));
  function findBrokenRule(part) {
    const holdsTwo = (own) =>
      new Set(part.flatMap(own)).size > Math.max(1, ...part.map((node) => new Set(own(node)).size));
    if (holdings.some(holdsTwo)) return "at-most-one";
    if (apart.some((pair) => pair.every((node) => part.includes(node)))) return "apart";
    return part.length > splitAbove ? "split-above" : undefined;
  }

  for (const pair of together) join(unite(pair));
  if ([...partOf.values()].some(findBrokenRule)) return undefined;
  const forced = listEdges(together, { order });
  const isSame = (a, b) => a.key === b.key && `${a.nodes}` === `${b.nodes}`;
  const judged = [...links, ...forced.filter((pair) => !links.some((link) => isSame(link, pair)))].map((link) => {
    if (forced.some((pair) => isSame(link, pair))) return link;
    const part = unite(link.nodes);
    const rule = link.isHub ? "max-degree" : findBrokenRule(part);
    if (!rule) join(part);
    return { ...link, rule };
  });

  const parts = [...new Set(partOf.values())].map((part) => part.toSorted(compareIds(order)));
  const cuts = judged.filter(({ rule }) => rule);
  function describe(part, label = part[0]) {
    const touches = (link) => link.nodes.some((node) => part.includes(node));
    const kept = judged.filter((link) => !link.rule && link.nodes.length > 1 && touches(link));
    const scores = kept.flatMap(({ score }) => score ?? []);
    const weakest = scores.length === 0 ? "" : (isLowBest ? Math.max : Math.min)(...scores);
    const cutCount = cuts.filter(touches).length;
    return part.length > 1 || cutCount > 0 ? [[label, part.length, kept.length, weakest, cutCount].join("\t")] : [];
  }
  const cutRows = cuts.map(({ rule, key, value, nodes, score }) =>
    (key ? [rule, key, value, nodes.length] : [rule, ...nodes, score]).join("\t"),
  );
  return { parts, cutRows: cutRows.sort(), describe };
}
