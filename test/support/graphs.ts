// Seeded graphs for property tests. IDs are latin1 strings, one character a byte.
import fc from "fast-check";
import { utf8 } from "./ccf";

export { ALGORITHMS } from "../../driver/base/run-options";

/** IDs at the edges of the order, and of each form in which a table holds them. */
export const AWKWARD_IDS = [
  ...["0", "-0", "-", "-1", "-9", "-10", "7", "007", "9", "10", "9999", "10000", "99999999", "100000000"],
  ...["999999999", "1000000000", "2147483647", "2147483648", "9007199254740992", "9007199254740993"],
  ...["18446744073709551615", "-9223372036854775808", "99999999999999999999", "100000000000000000000"],
  ...[`-1${"0".repeat(20)}`, "9".repeat(38), `-${"9".repeat(38)}`, "1".repeat(39), "1e3", "12a", "+5"],
  ...["A", "L", "S", "a", "ab", "abc", "abcd", "abcde", "a b", "!", "<", ">", "~", "#tag", "# x", "NULL", '"q"'],
  ...[utf8("é"), utf8("\u{1F600}"), utf8("\uFF5E"), "\xe8", "\xe9", "\xff\xfe", "x".repeat(4096)],
];

const idKinds = [
  fc.nat(60).map(String),
  fc.bigInt({ min: -(2n ** 63n), max: 2n ** 64n }).map(String),
  fc.uuid(),
  fc.constantFrom(...AWKWARD_IDS),
];

/** Sparse random graphs, with repeats and self-loops, and paths, over IDs of one kind or of all. */
export const anyGraph = fc
  .constantFrom(...idKinds, fc.oneof(...idKinds))
  .chain((id) => fc.uniqueArray(id, { minLength: 1, maxLength: 24, size: "max" }))
  .chain((ids) => {
    const end = fc.constantFrom(...ids);
    const random = fc.array(fc.tuple(end, end), { maxLength: 1.5 * ids.length + 0.5 * (ids.length % 2), size: "max" });
    return fc.oneof(random, random, fc.shuffledSubarray(pathThrough(ids), { minLength: Math.max(0, ids.length - 3) }));
  });

export const anyOrder = fc.constantFrom("natural", "text");

export const pathThrough = (ids) => ids.slice(1).map((id, i) => [ids[i], id]);

export const range = (count, from = 0) => Array.from({ length: count }, (_, i) => from + i);

/** A seeded source of integers below a bound. */
export function seededRandom(seed) {
  let state = seed;
  return (bound) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
}

/** `edges` random edges over `nodes` nodes, each spelled by `idOf`. */
export function randomEdges(nodes, edges, idOf = String, seed = 1) {
  const roll = seededRandom(seed);
  return range(edges).map(() => [idOf(roll(nodes)), idOf(roll(nodes))]);
}
