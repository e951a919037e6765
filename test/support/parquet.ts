// The files of test/fixtures/parquet, and the cells that they hold.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, readJson, utf8 } from "./ccf";
import { expectedRows } from "./oracle";

export const FIXTURES = join(ROOT, "test/fixtures/parquet");
export const fixture = (name) => join(FIXTURES, name);
export const bytesOf = (name) => readFileSync(fixture(name));

const CELLS = readJson(FIXTURES, "table.json");

/** For each row, the IDs that some columns hold, as latin1. */
export const idsOf = (...names) =>
  CELLS.score.map((_, row) => names.flatMap((name) => CELLS[name][row] ?? []).map(utf8));

/** What `ccf run` must print for those columns. With `links`, only the rows that it accepts link. */
export function labelsOf(names, links = (_row) => true) {
  return expectedRows(idsOf(...names).flatMap((ids, row) => (links(row) ? [ids] : ids.map((id) => [id]))));
}

export const scoreOf = (row) => Number(CELLS.score[row]);

/** The shared columns as comma-separated text. */
export function csvOf(...names) {
  const cell = (value) => (value === null ? "" : `"${value.replaceAll('"', '""')}"`);
  return [names, ...CELLS.score.map((_, row) => names.map((name) => cell(CELLS[name][row])))].join("\n");
}
