import { totalmem } from "node:os";
import { expect, test } from "vitest";
import { GiB } from "../../../lib/base/bytes";
import { Records } from "../../../lib/graph/records";
import { reserveTable } from "../../../lib/graph/table-memory";

test("a worker sees the whole of a table of more than 4 GiB", () => {
  const memory = reserveTable({ bytes: 4 * GiB, threads: 2 });
  const [here, there] = [memory, structuredClone(memory)].map((shared) => new Records(shared).words);
  there[there.length - 1] = 7;
  expect([there.length, here.at(-1)]).toEqual([here.length, 7]);
});

test("a table reserves less than the machine has, so that children can still be started", () => {
  const { dictionary, values } = reserveTable({ bytes: 4 * totalmem() });
  expect(dictionary.byteLength + values.byteLength).toBeLessThan(totalmem());
});
