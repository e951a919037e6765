// A refresh whose input is missing keeps the last generation, until the loss is accepted.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tsv } from "../support/ccf";
import { site } from "../support/refresh";

/** Components of two nodes. */
const pairs = (name, length) => Array.from({ length }, (_, n) => [`${name}${n}a`, `${name}${n}b`]);
const REFUSED = { status: 6, stderr: expect.stringContaining("--accept loss") };

async function started(kept, lost, flags = ["--lasting-ids"]) {
  const place = site({ flags: ["--format", "edges", "--keep", "1", ...flags] });
  place.put("kept.tsv", pairs("k", kept));
  place.put("lost.tsv", pairs("l", lost));
  await place.refresh();
  return place;
}

test.each([
  [10, 1000, 0],
  [10, 1001, 6],
  [9009, 1001, 0],
  [9008, 1001, 6],
])("with %i entities left, retiring %i exits %i", async (kept, lost, status) => {
  const place = await started(kept, lost);
  place.drop("lost.tsv");
  expect((await place.attempt()).status).toBe(status);
});

test("no way of solving retires them, and they are all there when the file is back", async () => {
  const place = await started(10, 1001);
  const rows = place.rows();
  place.drop("lost.tsv");
  for (const flags of [["--full"], ["--local-limit", "500"]])
    expect(await place.attempt(...flags)).toMatchObject(REFUSED);
  expect([place.generations(), place.litter()]).toEqual([["000001"], []]);
  place.put("lost.tsv", pairs("l", 1001));
  await place.refresh();
  expect(place.rows()).toEqual(rows);
  place.drop("lost.tsv");
  expect((await place.refresh("--accept", "loss")).refresh.entities.retired).toBe(1001);
});

test("an input folder that has become empty retires no entity, however few it held", async () => {
  const place = site({ flags: ["--format", "edges", "--lasting-ids"] });
  const other = join(place.root, "shop");
  mkdirSync(other);
  place.put("a.tsv", pairs("k", 50));
  writeFileSync(join(other, "a.tsv"), tsv(pairs("l", 1)));
  await place.refresh(other);
  rmSync(join(other, "a.tsv"));
  expect(await place.attempt(other)).toMatchObject({
    status: 6,
    stderr: expect.stringMatching(/shop has become empty/),
  });
  // Its rows have only moved.
  place.put("b.tsv", pairs("l", 1));
  expect((await place.attempt(other)).status).toBe(0);
});

test("--full does not retire every entity when all files are gone, and the remedy that is named works", async () => {
  const place = await started(1, 1);
  for (const name of ["kept.tsv", "lost.tsv"]) place.drop(name);
  expect(await place.attempt("--full")).toMatchObject(REFUSED);
  const [, flags] = /add (--.*) once/.exec((await place.attempt()).stderr);
  expect([(await place.attempt(...flags.split(" "))).status, place.rows()]).toEqual([0, []]);
});

test.each([[[]], [["--lasting-ids"]]])("files that have lost all their rows are refused, with %j", async (flags) => {
  const place = await started(1, 1, flags);
  for (const name of ["kept.tsv", "lost.tsv"]) place.put(name, []);
  expect(await place.attempt()).toMatchObject(REFUSED);
  expect([(await place.attempt("--accept", "loss")).status, place.rows()]).toEqual([0, []]);
});
