// The right answer by breadth-first search, sharing no code with the product. IDs are latin1 strings.

const isInteger = (id) => /^(0|-?[1-9]\d{0,37})$/.test(id);

export function isSmaller(a, b, order = "natural") {
  if (order === "text" || (!isInteger(a) && !isInteger(b))) return a < b;
  return isInteger(a) && isInteger(b) ? BigInt(a) < BigInt(b) : isInteger(a);
}

/** The components of edges or cliques, each with its smallest ID first. */
export function componentsOf(groups, order = "natural") {
  const neighbours = new Map();
  const listOf = (id) => neighbours.get(id) ?? neighbours.set(id, []).get(id);
  for (const group of groups) {
    const ids = group.map(String);
    const first = ids.length > 0 && listOf(ids[0]);
    for (const id of ids.slice(1)) {
      listOf(id).push(ids[0]);
      first.push(id);
    }
  }
  const components = [];
  // A node leaves the map when the search visits it.
  for (const start of neighbours.keys()) {
    const members = [];
    const queue = [start];
    for (const node of queue) {
      const next = neighbours.get(node);
      if (!neighbours.delete(node)) continue;
      members.push(node);
      for (const other of next) queue.push(other);
    }
    const smallest = members.reduce((a, b) => (isSmaller(b, a, order) ? b : a));
    components.push([smallest, ...members.filter((node) => node !== smallest)]);
  }
  return components;
}

/** The sorted rows that `ccf run` must give. */
export function expectedRows(groups, order = "natural") {
  return componentsOf(groups, order)
    .flatMap((members) => members.map((node) => `${node}\t${members[0]}`))
    .sort();
}
