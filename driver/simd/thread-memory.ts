// A thread's own memory: its batch, its giant filter's marks, its blocks and its rows. WebAssembly can only reach
// memory of its own kind.
import { readFileSync } from "node:fs";
import { KiB } from "../../lib/base/bytes";
import { BLOCK_BYTES } from "../../lib/formats";
import { BATCH_PAIRS, type BatchStorage, MAX_ROWS_WORDS } from "../../lib/ids/pair-batch";
import { ROW_BUFFER_BYTES } from "../../lib/rows/row-writer";
import { distPath } from "../base/paths";

const PAGE_BYTES: number = 64 * KiB;
/** A larger set of marks would miss the caches as the table does. */
export const MARK_LIMIT: number = 2 ** 26;
/** Blocks in a worker's queue: enough that it is busy while the main thread parses one of its own. */
export const BLOCK_SLOTS = 3;
/** Records are scanned only if no wanted column comes after so many, and their keys have so many columns in all. */
export const MAX_COLUMNS = 1024;
export const MAX_PARTS = 24;
/** Room for loads that run past either end of a block. */
const MARGIN = 64;

const shapes = 0;
const columns: number = shapes + 4 * 256;
const sources: number = columns + 16 * MAX_COLUMNS;
const refs: number = sources + 16 * MAX_PARTS + 16;
const words: number = refs + 8 * BATCH_PAIRS;
const marks: number = words + 4 * MAX_ROWS_WORDS;
const rows: number = marks + MARK_LIMIT / 8 + MARGIN;
const blocks: number = rows + ROW_BUFFER_BYTES + MARGIN;
const PAGES: number = Math.ceil((blocks + BLOCK_SLOTS * BLOCK_BYTES + MARGIN) / PAGE_BYTES);

export const Address = { shapes, columns, sources, refs, words, marks, rows } as const;

type Modules = Record<"scan" | "spell", WebAssembly.Module>;

/** It survives `postMessage`. */
export type ThreadMemory = { memory: WebAssembly.Memory; modules: Modules } | { memory: { buffer: SharedArrayBuffer } };

let compiled: Modules | undefined;

/** Without modules where WebAssembly, its SIMD or the address space that it reserves cannot be had. */
export function createThreadMemory(): ThreadMemory {
  const [scan, spell] = ["scan.wasm", "spell.wasm"].map((name) => readFileSync(distPath(name)));
  try {
    compiled ??= { scan: new WebAssembly.Module(scan), spell: new WebAssembly.Module(spell) };
    return { memory: new WebAssembly.Memory({ initial: PAGES, maximum: PAGES, shared: true }), modules: compiled };
  } catch {
    return { memory: { buffer: new SharedArrayBuffer(PAGES * PAGE_BYTES) } };
  }
}

/** A module's exports, at work on a thread's memory. */
export function instantiate<Kernel>(own: ThreadMemory, name: keyof Modules): Kernel | undefined {
  if (!("modules" in own)) return undefined;
  const host = { ...Address, memory: own.memory, markLimit: MARK_LIMIT };
  return new WebAssembly.Instance(own.modules[name], { host }).exports as Kernel;
}

export function blockOf({ memory }: ThreadMemory, slot: number): Uint8Array {
  return new Uint8Array(memory.buffer, blocks + slot * BLOCK_BYTES, BLOCK_BYTES);
}

export function marksOf({ memory }: ThreadMemory): Uint8Array {
  return new Uint8Array(memory.buffer, marks, MARK_LIMIT / 8);
}

export function batchStorageOf({ memory: { buffer } }: ThreadMemory, pairs: number): BatchStorage {
  return { refs: new Int32Array(buffer, refs, 2 * pairs), words: new Int32Array(buffer, words, MAX_ROWS_WORDS) };
}
