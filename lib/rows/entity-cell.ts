// The third cell of a generation's rows, if it has entities. Whoever wants only the labels passes it over.

export const ENTITY_BYTES = 24;
/** An entity's first byte. */
export const ENTITY_MARK: number = "e".charCodeAt(0);

export function isEntity(text: string): boolean {
  return /^e[0-9a-v]{23}$/.test(text);
}

/** Whether the first of some stored rows has an entity. */
export function startsWithEntityRow(rows: Uint8Array): boolean {
  const line = Buffer.from(rows.buffer, rows.byteOffset, Math.max(0, rows.indexOf(0x0a)));
  const cells = line.toString("latin1").split("\t");
  return cells.length === 3 && isEntity(cells[2]);
}
