// Small tables with the options that link them, and a plain model of what those options mean.
import fc from "fast-check";
import { componentsOf, isSmaller } from "./oracle";

const some = (...values) => fc.constantFrom(...values);
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const rowsOf = (cells) => fc.array(fc.record(cells), { minLength: 1, maxLength: 40, size: "max" });

const anyId = some(
  "1",
  "2",
  "3",
  "7",
  "10",
  "-4",
  "007",
  "ann",
  "bo",
  "cy",
  "987654321",
  "12345678901234",
  "d\xc3\xa9",
);
const anyValue = some("", "", "1", "2", "ann", "a", "ab", "b", "x".repeat(5000));
const anyScore = some("0.1", "0.5", "0.5", "0.75", "0.9", "0.90000000000000002", "0.8999999999999999", "1", "");

const anyRules = fc.record({
  order: some("natural", "text"),
  maxDegree: maybe(fc.integer({ min: 0, max: 4 })),
  excluded: maybe(some(["ann"], ["1", "shop:1"])),
  scores: fc.oneof(
    fc.constant({}),
    fc.record({ minScore: maybe(some(0.5, 0.9)), maxScore: some(0.9, 1) }),
    fc.record({ thresholds: fc.shuffledSubarray([0.1, 0.5, 0.6, 0.9, 1], { minLength: 1 }), maxScore: maybe(some(1)) }),
  ),
});

const anyEdges = fc.record({
  rows: rowsOf({
    l: anyId,
    r: fc.oneof(anyId, anyId, some("")),
    kl: some("shop", "crm"),
    kr: some("crm"),
    p: anyScore,
  }),
  kinds: maybe(some("shop,crm", "@kl,@kr", "@kl,shop")),
});

const anyRecords = fc.record({
  rows: rowsOf({ id: anyId, email: anyValue, phone: anyValue, mobile: anyValue, name: anyValue, p: anyScore }),
  linkOn: some("email", "email,phone", "email,phone/mobile", "email+name", "name+phone,phone/mobile,email"),
});

/** `rows` of named cells, and the options of `ccf run`, with the IDs of `--exclude` as `excluded`. */
export const anyTable = fc
  .tuple(fc.oneof(anyEdges, anyRecords), anyRules)
  .map(([table, { scores, ...rules }]) => ({ ...table, ...rules, ...scores }));

export function csvOf(rows) {
  const lines = [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join(",")}\n`);
  return Buffer.from(lines.join(""), "latin1");
}

/** Among records, an excluded ID is named for every column, since it may be both a record and a value. */
export function filesOf({ rows, linkOn, excluded = [] }) {
  const starts = linkOn ? ["id", ...linkOn.split(/[,+/]/)].map((column) => `${column}=`) : [""];
  return { "in.csv": csvOf(rows), excluded: excluded.flatMap((id) => starts.map((start) => start + id)).join("\n") };
}

export function flagsOf({ linkOn, kinds, order = "natural", maxDegree, excluded, minScore, maxScore, thresholds }) {
  const score = (minScore ?? maxScore ?? thresholds) === undefined ? undefined : "p";
  const flags = {
    ...(linkOn ? { id: "id", "link-on": linkOn } : { columns: "l,r", kinds }),
    ...{ order, score, "max-degree": maxDegree, "min-score": minScore, "max-score": maxScore, thresholds },
    exclude: excluded && "excluded",
  };
  return Object.entries(flags).flatMap(([name, value]) => (value === undefined ? [] : [`--${name}`, String(value)]));
}

/** Every node, and for each node or value that could be a hub, its neighbours. */
function readTable({ rows, linkOn, kinds, excluded = [], minScore, maxScore }) {
  const nodes = new Set();
  const neighbours = new Map();
  const link = (from, to) => neighbours.set(from, (neighbours.get(from) ?? new Set()).add(to));
  for (const row of rows) {
    const isScored = (minScore ?? maxScore) !== undefined;
    const passes = !isScored || (row.p !== "" && !(row.p < minScore) && !(row.p > maxScore));
    const kindOf = (side) => kinds.split(",")[side].replace(/^@(.*)/, (_, column) => row[column]);
    const ends = (linkOn ? [row.id] : [row.l, row.r])
      .map((id, side) => (id && kinds ? `${kindOf(side)}:${id}` : id))
      .filter((id) => id !== "" && !excluded.includes(id));
    for (const id of ends) nodes.add(id);
    if (passes && ends.length === 2 && ends[0] !== ends[1]) for (const side of [0, 1]) link(ends[side], ends[1 - side]);
    for (const key of passes && linkOn && ends.length > 0 ? linkOn.split(",") : []) {
      const cells = key.split(/[+/]/).map((column) => row[column]);
      for (const parts of key.includes("+") ? [cells] : cells.map((cell) => [cell])) {
        if (parts.every((part) => part !== "" && !excluded.includes(part))) link(`${key}=${parts.join("+")}`, ends[0]);
      }
    }
  }
  return { nodes, neighbours };
}

/** One labelling: its components, each with its label first, and its hubs with their degrees. */
export function solveModel(table) {
  const { nodes, neighbours } = readTable(table);
  const hubs = new Map(
    [...neighbours].map(([id, { size }]) => [id, size]).filter(([, size]) => size > table.maxDegree),
  );
  const groups = [...neighbours]
    .filter(([id]) => !hubs.has(id))
    .map(([id, others]) => (table.linkOn ? [...others] : [id, ...[...others].filter((other) => !hubs.has(other))]));
  return { components: componentsOf([...groups, ...[...nodes].map((id) => [id])], table.order), hubs };
}

/** The sorted rows that `ccf run` must give, and the fields of its summary. */
export function expectedRun(table) {
  const thresholds = table.thresholds ?? [table.minScore];
  const all = thresholds.map((minScore) => solveModel({ ...table, minScore }));
  const labels = all.map(({ components }) => new Map(components.flatMap((ids) => ids.map((id) => [id, ids[0]]))));
  const countsOf = ({ components }) => ({
    components: components.length,
    largestComponent: components.reduce((most, { length }) => Math.max(most, length), 0),
  });
  const lowest = all[table.thresholds ? thresholds.indexOf(Math.min(...thresholds)) : 0];
  const summary = { nodes: labels[0].size, ...countsOf(lowest) };
  if (table.thresholds) summary.thresholds = all.map((one, i) => ({ threshold: thresholds[i], ...countsOf(one) }));
  if (table.maxDegree !== undefined) {
    const largest = [...lowest.hubs]
      .sort(([a, ofA], [b, ofB]) => ofB - ofA || (isSmaller(a, b, table.order) ? -1 : 1))
      .slice(0, 10)
      .map(([id, degree]) => (table.linkOn ? { degree } : { id: Buffer.from(id, "latin1").toString(), degree }));
    summary.hubs = { count: lowest.hubs.size, largest };
  }
  const rows = [...labels[0].keys()].map((id) => [id, ...labels.map((column) => column.get(id))].join("\t"));
  return { rows: rows.sort(), summary };
}
