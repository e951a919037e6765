// Small inputs under any mix of rules. Each has its files, its options, and `solve`, which asks the model.
import fc from "fast-check";
import { HAZARD_NAMES } from "../../lib/formats/rules/hazards";
import { tsv } from "./ccf";
import { anyOrder, range } from "./graphs";
import { applyRules, listEdges, listValues } from "./rules-model";

const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const some = (item, maxLength) => fc.array(item, { minLength: 1, maxLength, size: "max" });
const anyPairs = (ids, most) => maybe(some(fc.shuffledSubarray(ids, { minLength: 2, maxLength: 2 }), most));
const anyLimits = (ids) => ({
  apart: anyPairs(ids, 4),
  together: anyPairs(ids, 2),
  splitAbove: maybe(fc.integer({ min: 1, max: 6 })),
  maxDegree: maybe(fc.integer({ min: 2, max: 5 })),
  order: anyOrder,
});

function listFiles(rows, { apart, together }) {
  const write = (pairs) => tsv([["source", "target"], ...pairs]);
  return { input: tsv(rows), ...(apart && { apart: write(apart) }), ...(together && { together: write(together) }) };
}

function describeResult(result, chooseLabel = (part) => part[0]) {
  if (result === undefined) return undefined;
  const { parts, cutRows, describe } = result;
  const rows = parts.flatMap((part) => part.map((node) => `${node}\t${chooseLabel(part)}`)).sort();
  return { parts, rows, cutRows, componentRows: parts.flatMap((part) => describe(part, chooseLabel(part))).sort() };
}

const LONG = "a-start-that-is-longer-than-any-sort-prefix-";
const NODES = ["crm", "shop"].flatMap((kind) => [1, 2, 10, `${LONG}1`, `${LONG}2`].map((id) => `${kind}:${id}`));
const OTHER_NODES = ["3", "20", "-1", "12345678901", "crmx", "0f8fad5b-d9cb-469f-a165-70867728950e"];
const anyNode = fc.constantFrom(...NODES, ...OTHER_NODES);

export const anyRuledEdges = fc
  .record({
    edges: some(fc.tuple(anyNode, anyNode, fc.constantFrom(0, 1, 1.5, 2, 2, 3)), 30),
    scores: fc.constantFrom({}, { minScore: 1 }, { minScore: 1 }, { maxScore: 2 }),
    kinds: fc.subarray(["crm", "shop"]),
    ...anyLimits([...NODES, ...OTHER_NODES]),
  })
  .map(({ edges, scores, kinds, apart, together, splitAbove, maxDegree, order }) => {
    const isScored = Object.keys(scores).length > 0;
    const isLowBest = "maxScore" in scores;
    const nodes = [...new Set(edges.flatMap((edge) => edge.slice(0, 2)))];
    const names = kinds.filter((kind) => nodes.some((node) => node.startsWith(`${kind}:`)));
    function solve(least = scores.minScore) {
      const passing = edges.filter(([, , score]) => !(score < least || score > scores.maxScore));
      const all = listEdges(isScored ? passing : edges.map(([a, b]) => [a, b]), { order, isLowBest });
      const isHub = (node) => all.filter((link) => link.nodes.includes(node)).length > maxDegree;
      const links = all.map((link) => ({ ...link, isHub: link.nodes.some(isHub) }));
      const holdings = names.map((kind) => (node) => (node.startsWith(`${kind}:`) ? [node] : []));
      return describeResult(applyRules({ nodes, links, holdings, apart, together, splitAbove, order, isLowBest }));
    }
    const layout = { sep: "\t", header: false, columns: "1,2", accept: HAZARD_NAMES, ...(isScored && { score: "3" }) };
    const options = { ...layout, ...scores, atMostOne: names.join() || undefined, splitAbove, maxDegree, order };
    return { files: listFiles(edges, { apart, together }), options, solve };
  });

const RECORDS = range(14, 1).map(String);
const COLUMNS = ["id", "user", "alias", "tax", "token", "x", "y", "size"];
const anyCell = (...values) => fc.oneof(fc.constant(""), fc.constantFrom(...values));
const anyRecord = fc.tuple(
  fc.constantFrom(...RECORDS),
  anyCell("u1", "u2", "u3"),
  fc.constantFrom("", "", "", "", "u1", "u4"),
  anyCell("t1", "t2"),
  anyCell("a", "ab", "b", "10", "9", `${LONG}1`, `${LONG}2`),
  fc.constantFrom("", "p", "pq", "q"),
  fc.constantFrom("r", "s"),
  anyCell("9", "10", "10.0", "-3"),
);

export const anyRuledRecords = fc
  .record({
    records: some(anyRecord, 16),
    keys: fc.shuffledSubarray(["user/alias", "token", "x+y"], { minLength: 1 }),
    names: fc.shuffledSubarray(["user", "tax", "x"]),
    labelBy: maybe(fc.constantFrom("size", "size:min")),
    ...anyLimits(RECORDS),
  })
  .map(({ records, keys, names, labelBy, apart, together, splitAbove, maxDegree, order }) => {
    const nodes = [...new Set(records.map(([id]) => id))];
    function valuesOf(key, row) {
      const cells = key.split(/[+/]/).map((column) => row[COLUMNS.indexOf(column)]);
      return (key.includes("+") ? [cells] : cells.map((cell) => [cell])).filter((parts) => parts.every(Boolean));
    }
    const own = (key, node) => records.filter(([id]) => id === node).flatMap((row) => valuesOf(key, row).map(String));
    const ruled = names.map((name) => keys.find((key) => key.split("/").includes(name)) ?? name);
    function chooseLabel(part) {
      const worth = (node) => Math.max(...own("size", node).map((size) => (labelBy === "size" ? +size : -size)));
      return part.reduce((best, node) => (labelBy && worth(node) > worth(best) ? node : best));
    }
    function solve() {
      const shares = records.flatMap((row) =>
        keys.flatMap((key, at) => valuesOf(key, row).map((v) => [row[0], at, v])),
      );
      const links = listValues(shares, keys).map((link) => ({
        ...link,
        isHub: link.nodes.length > maxDegree && !ruled.includes(link.key),
      }));
      const holdings = ruled.map((key) => (node) => own(key, node));
      const known = together?.filter((pair) => pair.every((node) => nodes.includes(node)));
      const result = applyRules({ nodes, links, holdings, apart, together: known, splitAbove, order });
      return describeResult(result, chooseLabel);
    }
    const layout = { sep: "\t", header: true, id: "id", linkOn: keys.join(), accept: HAZARD_NAMES };
    const options = { ...layout, atMostOne: names.join() || undefined, labelBy, splitAbove, maxDegree, order };
    return { files: listFiles([COLUMNS, ...records], { apart, together }), options, solve };
  });
