import fc from "fast-check";
import { expect, test } from "vitest";
import { Permutation } from "../../../../driver/tools/generate/permutation";
import { Purpose, Random } from "../../../../driver/tools/generate/random";

const shuffle = (size, seed) => {
  const permutation = new Permutation(size, new Random(seed, Purpose.idOrder));
  return Array.from({ length: size }, (_, index) => permutation.at(index));
};

test("each number comes exactly once", () => {
  const sizes = fc.oneof(fc.integer({ min: 1, max: 3000 }), fc.constantFrom(255, 256, 257, 512, 513));
  fc.assert(
    fc.property(sizes, fc.maxSafeNat(), (size, seed) => {
      expect(shuffle(size, seed).sort((a, b) => a - b)).toEqual([...Array(size).keys()]);
    }),
    { seed: 1, numRuns: 50 },
  );
});

test("it has as many local minima as a random order, which decide how fast a chain contracts", () => {
  const order = shuffle(100_000, 1);
  const minima = order.filter((value, i) => value < order[i - 1] && value < order[i + 1]);
  expect(minima.length / order.length).toBeCloseTo(1 / 3, 2);
});

test("sizes beyond 32 bits are used in full", () => {
  const size = 2 ** 47 + 5;
  const permutation = new Permutation(size, new Random(1, Purpose.idOrder));
  const values = Array.from({ length: 2000 }, (_, i) => permutation.at(i * 2 ** 32));
  expect(new Set(values).size).toBe(values.length);
  expect(values.every((value) => Number.isInteger(value) && value >= 0 && value < size)).toBe(true);
  expect(values.filter((value) => value > size / 2).length / values.length).toBeCloseTo(0.5, 1);
});
