import fc from "fast-check";
import { expect, test } from "vitest";
import { idOfPacked, packedLength, packSmall } from "../../../lib/ids/packed";
import { comparePacked } from "../../../lib/ids/packed-order";
import { PairBatch } from "../../../lib/ids/pair-batch";
import { AWKWARD_IDS, anyOrder } from "../../support/graphs";
import { isSmaller } from "../../support/oracle";
import { hexLike } from "./arbitraries";

const anyId = fc.oneof(
  hexLike,
  fc.bigInt({ min: -(10n ** 22n), max: 10n ** 22n }).map(String),
  fc.constantFrom(...AWKWARD_IDS),
);

function pack(id) {
  const batch = new PairBatch(() => {});
  batch.addCopy(Buffer.from(id, "latin1"));
  if (batch.refs[0] >= 0) packSmall(batch.refs[0], batch.words, 0);
  return batch.words.slice(0, packedLength(batch.words[0]));
}

test("a packed ID is spelled as it came", () => {
  fc.assert(
    fc.property(anyId, (id) => idOfPacked(pack(id), 0) === id),
    { seed: 14, numRuns: 5000 },
  );
});

test("packed IDs compare as their text does", () => {
  const alike = hexLike.chain((id) =>
    fc.tuple(
      fc.constant(id),
      fc.nat(id.length).map((at) => id.slice(0, at).padEnd(id.length, id.at(-1))),
    ),
  );
  const holds = ([a, b], order) => {
    const expected = a === b ? 0 : isSmaller(a, b, order) ? -1 : 1;
    expect(Math.sign(comparePacked(pack(a), 0, pack(b), 0, order === "natural")) + 0).toBe(expected);
  };
  fc.assert(fc.property(fc.oneof(fc.tuple(anyId, anyId), fc.tuple(fc.uuid(), fc.uuid()), alike), anyOrder, holds), {
    seed: 14,
    numRuns: 5000,
  });
});

test.each([
  ["4647b4f4-3077-4ba0-a369-c8f9a3711249", 20],
  ["4647B4F4-3077-4BA0-A369-C8F9A3711249", 20],
  ["4647b4f4-3077-4BA0-a369-c8f9a3711249", 40],
  ["e3b0".repeat(16), 36],
])("%s takes %i bytes", (id, bytes) => {
  expect(pack(id).byteLength).toBe(bytes);
});
