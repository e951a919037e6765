import type { Evidence } from "./evidence";
import { findUsualWidth, isNumber, type SampleRow } from "./sample";

/** A square of numbers, perhaps with labels above it and to its left, or the lower half of one. */
export function recognizeMatrix(rows: SampleRow[], evidence: Evidence): "sure" | "likely" | undefined {
  const [top, below] = [rows[0], rows.slice(1)];
  // Neither a square nor a triangle of more than two rows is that narrow.
  if (below.length > 2 && rows.every(({ count }: SampleRow): boolean => count < 3)) return undefined;
  const hasNumbers = ({ cells, filled }: SampleRow): boolean =>
    cells.slice(1, filled).every((cell) => isNumber(cell) || /^(|-|NA|NaN)$/i.test(cell));
  if (below.length < 2 || !below.every(hasNumbers)) return undefined;
  const fits = (count: number, size: number): boolean =>
    evidence.isWhole && rows.length < 1000 ? count === size : count <= size;

  // PHYLIP and Mash start with the number of rows.
  const stated = top.cells.filter(Boolean);
  const isTriangle = below.every(
    ({ filled }: SampleRow, i: number): boolean => filled === i + 1 || filled === below.length + 1,
  );
  if (stated.length === 1 && fits(below.length, Number(stated[0])) && isTriangle && !isNumber(below[0].cells[0]))
    return "sure";

  const size = findUsualWidth(below).width - 1;
  const labels = new Set(top.cells.slice(-size));
  if (
    size > 1 &&
    labels.size === size &&
    !labels.has("") &&
    fits(below.length, size) &&
    below.every(({ cells }) => labels.has(cells[0]))
  ) {
    const isOnlyNumbered = [...labels].every(isNumber);
    if (!isOnlyNumbered || (size > 2 && top.cells[0] === "" && isSquareOfLinks(below, 1))) return "sure";
  }
  for (const [body, from] of [
    [rows, 0],
    [rows, 1],
    [below, 0],
  ] as [SampleRow[], number][]) {
    const width = body[0].filled - from;
    if (width < 3 || !fits(body.length, width) || (from === 1 && isNumber(body[0].cells[0]))) continue;
    if (body.every(({ filled }) => filled === width + from) && isSquareOfLinks(body, from))
      return width > 3 ? "sure" : "likely";
  }
  // Rows and columns may be different things, as in an incidence matrix.
  if (size > 2 && below.length > 2 && below.every((row: SampleRow) => isBinary(row, 1))) return "likely";
  return undefined;
}

function isBinary({ cells, filled }: SampleRow, from: number): boolean {
  return (
    filled > from &&
    cells.slice(from, filled).every((cell: string): boolean => isNumber(cell) && [0, 1].includes(Number(cell)))
  );
}

/** Whether the cells from column `from` on are all 0 or 1, or have a diagonal of one value and are symmetric or sparse. */
function isSquareOfLinks(rows: SampleRow[], from: number): boolean {
  const at = (i: number, j: number): string => rows[i].cells[from + j];
  if (!rows.every(({ cells, filled }: SampleRow): boolean => cells.slice(from, filled).every(isNumber))) return false;
  if (rows.every((row: SampleRow): boolean => isBinary(row, from))) return true;
  if (!rows.every((_, i: number): boolean => at(i, i) === at(0, 0))) return false;
  const isSparse = ({ cells }: SampleRow): boolean =>
    2 * cells.filter((cell) => Number(cell) === 0).length > cells.length;
  return rows.every(isSparse) || rows.every((_, i: number): boolean => rows.every((_, j) => at(i, j) === at(j, i)));
}
