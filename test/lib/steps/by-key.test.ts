import fc from "fast-check";
import { expect, test } from "vitest";
import { Channel } from "../../../lib/blocks/channel";
import { defineKinds } from "../../../lib/blocks/kinds";
import { createSpool, reserveArena } from "../../../lib/blocks/spool";
import { Id, idOfText } from "../../../lib/ids/id";
import { byKey } from "../../../lib/steps/by-key";
import { scratch } from "../../support/ccf";
import { AWKWARD_IDS, range, seededRandom } from "../../support/graphs";
import { isSmaller } from "../../support/oracle";

const Kind = defineKinds("test", { scored: ["key", "score", "id"], named: ["key", "id"] });
const SCORES = [-Infinity, -1e300, -2, -1.5, -1e-300, 0, 5e-324, 0.1, 0.1 + 2 ** -56, 1, 2 ** 53, Infinity];

/** Returns the records by key, as a reducer with so much memory gets them. */
function reduceAll(records, bytes, blockWords) {
  const groups = [];
  const task = { limits: { bytes }, openSpool: () => createSpool(reserveArena(0), scratch()), onProgress() {} };
  const comparisons = { [Kind.named]: ([, a], [, b]) => a.compare(b, true) };
  const reducer = byKey(
    task,
    (key, group) => {
      const [scored, named] = [[], []];
      while (group.next(Kind.scored)) scored.push([group.fields[1].toNumber(), String(group.fields[2])]);
      while (group.next(Kind.named)) named.push(String(group.fields[1]));
      groups.push([String(key), scored, named]);
    },
    { comparisons },
  );
  const [scored, named] = [Kind.scored, Kind.named].map((kind) => new Channel(kind, reducer, 1, () => blockWords));
  for (const [key, id, score] of records) {
    if (score === undefined) named.write(idOfText(key), idOfText(id));
    else scored.write(idOfText(key), new Id().setNumber(score), idOfText(id));
  }
  scored.flush();
  named.flush();
  reducer.endPartition();
  return groups;
}

function check(records, bytes, blockWords) {
  const groups = reduceAll(records, bytes, blockWords);
  expect(groups.map(([key]) => key).sort()).toEqual([...new Set(records.map(([key]) => key))].sort());
  for (const [key, scored, named] of groups) {
    const own = records.filter(([other]) => other === key);
    const pairs = own.filter(([, , score]) => score !== undefined).map(([, id, score]) => [score, id]);
    const ids = own.filter(([, , score]) => score === undefined).map(([, id]) => id);
    expect(named).toEqual(ids.sort((a, b) => (a === b ? 0 : isSmaller(a, b) ? -1 : 1)));
    expect(scored.map(([score]) => score)).toEqual(
      pairs.map(([score]) => score).sort((a, b) => (a < b ? -1 : +(a > b))),
    );
    expect(scored.map(String).sort()).toEqual(pairs.map(String).sort());
    // Equal records come side by side.
    const starts = scored.map(String).filter((text, i, all) => text !== all[i - 1]);
    expect(starts.length).toBe(new Set(starts).size);
  }
}

test("a reducer gets each key once, with its records in order, in any memory", () => {
  const anyId = fc.oneof(fc.nat(5).map(String), fc.constantFrom(...AWKWARD_IDS));
  const anyKey = fc.oneof(fc.constantFrom("1", "hub"), anyId);
  const anyRecord = fc.tuple(anyKey, anyId, fc.constantFrom(undefined, undefined, undefined, ...SCORES));
  const anyRecords = fc.array(anyRecord, { maxLength: 300, size: "max" });
  fc.assert(fc.property(anyRecords, fc.constantFrom(1, 2000, 2 ** 20), fc.constantFrom(1, 40, 4000), check), {
    seed: 26,
    numRuns: 40,
  });
});

test.each([1000, 2 ** 22])("keys that have one hash stay apart, in %i bytes", (bytes) => {
  const seen = new Map();
  let keys = null;
  for (let i = 0; keys === null; i++) {
    const hash = new Id().setSmall(i).hash();
    if (seen.has(hash)) keys = [seen.get(hash), i].map(String);
    seen.set(hash, i);
  }
  const roll = seededRandom(1);
  check(
    range(200).map(() => [keys[roll(2)], `${roll(9)}`, roll(2) || undefined]),
    bytes,
    50,
  );
});
