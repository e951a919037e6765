// The third cell of a generation's rows, if it has entities. Whoever wants only the labels passes it over.
import { LF } from "../base/bytes";

/** The third cell of the first of some rows, if that is its last. As latin1. */
export function findThirdCell(rows: Uint8Array): string | undefined {
  const line = Buffer.from(rows.buffer, rows.byteOffset, Math.max(0, rows.indexOf(LF)));
  const cells = line.toString("latin1").split("\t");
  return cells.length === 3 ? cells[2] : undefined;
}

/** Whether the first of some rows has an entity that ccf made. One that was seeded may look like any other ID. */
export function startsWithEntityRow(rows: Uint8Array): boolean {
  return /^(e|w+)[0-9a-v]{23}$/.test(findThirdCell(rows) ?? "");
}
