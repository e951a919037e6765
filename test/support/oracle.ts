// The right answer by breadth-first search, sharing no code with the product. IDs are latin1 strings.

const isInteger = (id) => /^(0|-?[1-9]\d{0,37})$/.test(id);

export function isSmaller(a, b, order = "natural") {
  if (order === "text" || (!isInteger(a) && !isInteger(b))) return a < b;
  return isInteger(a) && isInteger(b) ? BigInt(a) < BigInt(b) : isInteger(a);
}

/** The components of edges or cliques, each with its smallest ID first. */
export function componentsOf(groups, order = "natural") {
  const neighbours = new Map();
  for (const ids of groups.map((group) => group.map(String))) {
    for (const id of ids) {
      if (!neighbours.has(id)) neighbours.set(id, []);
      neighbours.get(id).push(ids[0]);
      neighbours.get(ids[0]).push(id);
    }
  }
  const seen = new Set();
  const components = [];
  for (const start of neighbours.keys()) {
    if (seen.has(start)) continue;
    const members = new Set([start]);
    for (const node of members) for (const next of neighbours.get(node)) members.add(next);
    for (const node of members) seen.add(node);
    const smallest = [...members].reduce((a, b) => (isSmaller(b, a, order) ? b : a));
    members.delete(smallest);
    components.push([smallest, ...members]);
  }
  return components;
}

/** The sorted rows that `ccf run` must give. */
export function expectedRows(groups, order = "natural") {
  return componentsOf(groups, order)
    .flatMap((members) => members.map((node) => `${node}\t${members[0]}`))
    .sort();
}
