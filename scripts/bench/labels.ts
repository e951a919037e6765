// Whether two tools found the same components, whatever the order of their rows and whatever they use as labels.
import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { scramble } from "../../driver/tools/generate/random";
import { LF, MiB, TAB } from "../../lib/base/bytes";

/** What is known of a result. Two results agree if they are equal in every field that both have. */
export interface LabelDigest {
  nodes?: number;
  /** Nodes less components, which a tool that labels unused numbers too also gets right. */
  merges?: number;
  largest?: number;
  /** A hash of the components' sizes. */
  sizes?: number;
  /** A hash of the components' sets of IDs. */
  members?: number;
  /** A hash of those sets with their labels, for tools that choose the same label. */
  names?: number;
  /** A hash of the rows of an output that is not `node TAB label`. */
  rows?: number;
}

/** For each label, by 64 bits of its hash: those, its component's size and a hash of its IDs. A `Map` takes a minute. */
class Components {
  slots: Int32Array = new Int32Array(4 << 10);
  private count = 0;

  add(low: number, high: number, size: number, hash: number): void {
    const { slots } = this;
    let at = (low << 2) & (slots.length - 1);
    while (slots[at + 2] !== 0 && (slots[at] !== low || slots[at + 1] !== high)) at = (at + 4) & (slots.length - 1);
    if (slots[at + 2] === 0) this.count++;
    slots[at] = low;
    slots[at + 1] = high;
    slots[at + 2] += size;
    slots[at + 3] += hash;
    if (8 * this.count < slots.length) return;
    this.slots = new Int32Array(4 * slots.length);
    this.count = 0;
    for (let i = 0; i < slots.length; i += 4)
      if (slots[i + 2] !== 0) this.add(slots[i], slots[i + 1], slots[i + 2], slots[i + 3]);
  }
}

function* readWholeLines(path: string): Generator<Buffer> {
  const file = openSync(path, "r");
  const buffer = Buffer.allocUnsafe(4 * MiB);
  try {
    for (let at = 0; ; ) {
      const count = readSync(file, buffer, 0, buffer.length, at);
      if (count === 0) return;
      const end = buffer.lastIndexOf(LF, count - 1) + 1;
      if (end === 0) throw new Error(`${path} has an unfinished row.`);
      yield buffer.subarray(0, end);
      at += end;
    }
  } finally {
    closeSync(file);
  }
}

function addRows(rows: Buffer, components: Components): void {
  // Under tsx, each use of an import is a call.
  const [tab, feed] = [TAB, LF];
  for (let at = 0; at < rows.length; at++) {
    let hash = 0;
    for (; rows[at] !== tab; at++) {
      if (rows[at] === feed) throw new Error("a row of labels has no TAB.");
      hash = Math.imul(hash ^ rows[at] ^ (hash >>> 15), 0x2c1b3c6d);
    }
    let low = 0;
    let high = 0;
    for (at++; rows[at] !== feed; at++) {
      low = Math.imul(low ^ rows[at] ^ (low >>> 15), 0x2c1b3c6d);
      high = Math.imul(high ^ rows[at] ^ (high >>> 13), 0x297a2d39);
    }
    components.add(scramble(low) | 0, high, 1, scramble(hash));
  }
}

/** A folder's part files, or the file itself. */
export function listParts(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => name.startsWith("part-"))
    .map((name) => join(path, name));
}

/** Reads `node TAB label` rows. */
export function digestLabels(path: string): LabelDigest {
  const components = new Components();
  for (const part of listParts(path)) for (const rows of readWholeLines(part)) addRows(rows, components);
  const labels: Required<Omit<LabelDigest, "rows">> = {
    nodes: 0,
    merges: 0,
    largest: 0,
    sizes: 0,
    members: 0,
    names: 0,
  };
  const { slots } = components;
  for (let at = 0; at < slots.length; at += 4) {
    const size = slots[at + 2];
    const hash = slots[at + 3];
    if (size === 0) continue;
    labels.nodes += size;
    labels.merges += size - 1;
    labels.largest = Math.max(labels.largest, size);
    labels.sizes = (labels.sizes + scramble(size)) | 0;
    labels.members = (labels.members + scramble(hash)) | 0;
    labels.names = (labels.names + scramble(slots[at] ^ hash)) | 0;
  }
  return labels;
}

/** Reads any lines. Neither their order counts, nor that of a line's cells after the first, as a group promises none. */
export function digestRows(path: string): LabelDigest {
  const [tab, feed, mix] = [TAB, LF, scramble];
  let rows = 0;
  for (const lines of readWholeLines(path)) {
    let row: number | undefined;
    let cell = 0;
    for (let at = 0; at < lines.length; at++) {
      const byte = lines[at];
      if (byte !== tab && byte !== feed) {
        cell = Math.imul(cell ^ byte ^ (cell >>> 15), 0x2c1b3c6d);
        continue;
      }
      row = row === undefined ? cell : (row + mix(cell)) | 0;
      cell = 0;
      if (byte === tab) continue;
      rows = (rows + mix(row)) | 0;
      row = undefined;
    }
  }
  return { rows };
}

export function agree(a: LabelDigest, b: LabelDigest): boolean {
  const fields = Object.keys(a) as (keyof LabelDigest)[];
  return fields.every((field) => a[field] === undefined || b[field] === undefined || a[field] === b[field]);
}
