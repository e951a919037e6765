// Seeded damage to right labels, for the tests of `ccf verify`. Rows are `[node, label]`.
import { isSmaller } from "./oracle";

const smallestOf = (ids) => ids.reduce((a, b) => (isSmaller(b, a) ? b : a));
const pick = (list, seed) => list[(Math.imul(seed + 1, 0x9e3779b1) >>> 0) % list.length];
const pickFollower = (rows, seed) =>
  pick(
    rows.filter(([node, label]) => node !== label),
    seed,
  );

/** By the name of the one fault that each makes. Undefined where the graph has no room for it. */
export const CORRUPTIONS = {
  split(rows, seed) {
    const moved = pickFollower(rows, seed);
    return moved && rows.map((row) => (row === moved ? [row[0], row[0]] : row));
  },
  merge(rows, seed) {
    const labels = [...new Set(rows.map(([, label]) => label))];
    const first = pick(labels, seed);
    const second = pick(
      labels.filter((label) => label !== first),
      seed,
    );
    const both = second && smallestOf([first, second]);
    return both && rows.map(([node, label]) => [node, label === first || label === second ? both : label]);
  },
  "missing row"(rows, seed) {
    const lost = pick(rows, seed);
    return rows.filter((row) => row !== lost);
  },
  "repeated row": (rows, seed) => [...rows, pick(rows, seed)],
  "unknown node": (rows, seed) => [["no such node", pick(rows, seed)[1]], ...rows],
  "wrong label"(rows, seed) {
    const usurper = pickFollower(rows, seed);
    return usurper && rows.map(([node, label]) => [node, label === usurper[1] ? usurper[0] : label]);
  },
};

/** The kinds of fault that `ccf verify` printed. */
export const faultsIn = (stdout) => [...stdout.matchAll(/^([a-z ]+): \d/gm)].map(([, kind]) => kind);
