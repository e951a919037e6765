// Whether two tools found the same components, whatever the order of their rows and whatever they use as labels.
import { closeSync, openSync, readdirSync, readSync, statSync } from "node:fs";
import { join } from "node:path";
import { scramble } from "../../driver/tools/generate/random";
import { LF, MiB, TAB } from "../../lib/base/bytes";

/** What is known of a result. Two results agree if they are equal in every field that both have. */
export interface LabelDigest {
  nodes?: number;
  /** Nodes less components, which a tool that labels unused numbers too also gets right. */
  merges: number;
  largest: number;
  /** A hash of the components' sizes. */
  sizes?: number;
  /** A hash of the components' sets of IDs. */
  members?: number;
  /** A hash of those sets with their labels, for tools that choose the same label. */
  names?: number;
}

interface Component {
  size: number;
  hash: number;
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

function addRows(rows: Buffer, components: Map<string, Component>): void {
  let component: Component | undefined;
  let lastStart = 0;
  let lastLength = 0;
  for (let at = 0; at < rows.length; at++) {
    let hash = 0;
    for (; rows[at] !== TAB; at++) {
      if (rows[at] === LF) throw new Error("a row of labels has no TAB.");
      hash = Math.imul(hash ^ rows[at] ^ (hash >>> 15), 0x2c1b3c6d);
    }
    // Most rows have the giant component's label, and need no string.
    const start = ++at;
    let difference = 0;
    for (; rows[at] !== LF; at++) difference |= rows[at] ^ rows[lastStart + at - start];
    if (component === undefined || difference !== 0 || at - start !== lastLength) {
      const label = rows.toString("latin1", start, at);
      component = components.get(label) ?? { size: 0, hash: 0 };
      components.set(label, component);
      lastStart = start;
      lastLength = at - start;
    }
    component.size++;
    component.hash = (component.hash + scramble(hash)) | 0;
  }
}

/** A folder's part files, or the file itself. */
export function listParts(path: string): string[] {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .filter((name) => name.startsWith("part-"))
    .map((name) => join(path, name));
}

function hashText(text: string, seed: number): number {
  let hash = seed;
  for (let i = 0; i < text.length; i++) hash = scramble(hash ^ text.charCodeAt(i));
  return hash;
}

/** Reads `node TAB label` rows. */
export function digestLabels(path: string): LabelDigest {
  const components = new Map<string, Component>();
  for (const part of listParts(path)) for (const rows of readWholeLines(part)) addRows(rows, components);
  const labels: Required<LabelDigest> = { nodes: 0, merges: 0, largest: 0, sizes: 0, members: 0, names: 0 };
  for (const [label, { size, hash }] of components) {
    labels.nodes += size;
    labels.merges += size - 1;
    labels.largest = Math.max(labels.largest, size);
    labels.sizes = (labels.sizes + scramble(size)) | 0;
    labels.members = (labels.members + scramble(hash)) | 0;
    labels.names = (labels.names + hashText(label, hash)) | 0;
  }
  return labels;
}

export function agree(a: LabelDigest, b: LabelDigest): boolean {
  const fields = Object.keys(a) as (keyof LabelDigest)[];
  return fields.every((field) => a[field] === undefined || b[field] === undefined || a[field] === b[field]);
}
