// Scratch files that may hold the rows of an encryption zone are encrypted, each with a key that only this process's
// memory has. The cipher is AES in counter mode, so any stretch can be read by itself. No byte is written twice.
import { createCipheriv, randomBytes } from "node:crypto";
import { closeSync } from "node:fs";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import { MiB } from "./bytes";
import { collectYoungGarbage } from "./garbage";

export const KEY_BYTES = 16;
const AES_BLOCK = 16;
const PIECE_BYTES: number = MiB;
const TABLE_NAME = "ccf-scratch-keys";
const MOST_FILES = 1024;
/** Node's cipher returns each piece in a new buffer, and V8 would let tens of megabytes of those pile up in each thread. */
const MOST_GARBAGE_BYTES: number = 2 * MiB;

let garbageBytes = 0;

/** The keys of open files, in memory that all threads and bundles share. A slot has its descriptor plus 1, or 0. */
interface KeyTable {
  slots: Int32Array;
  keys: Uint8Array;
}

export function drawKey(): Uint8Array {
  return randomBytes(KEY_BYTES);
}

/** Encrypts or decrypts, in place, the bytes that lie at `position` of a file. */
export function applyKey(key: Uint8Array, position: number, data: ArrayBufferView): void {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const counter = Buffer.alloc(AES_BLOCK);
  counter.writeUIntBE(Math.floor(position / AES_BLOCK), AES_BLOCK - 6, 6);
  const cipher = createCipheriv("aes-128-ctr", key, counter);
  cipher.update(Buffer.alloc(position % AES_BLOCK));
  for (let at = 0; at < bytes.length; at += PIECE_BYTES)
    bytes.set(cipher.update(bytes.subarray(at, at + PIECE_BYTES)), at);
  garbageBytes += bytes.length;
  if (garbageBytes < MOST_GARBAGE_BYTES) return;
  garbageBytes = 0;
  collectYoungGarbage();
}

/** Only the threads that start after a call of this share the table. */
export function openKeyTable(): KeyTable {
  const table = (getEnvironmentData(TABLE_NAME) as KeyTable | undefined) ?? {
    slots: new Int32Array(new SharedArrayBuffer(4 * MOST_FILES)),
    keys: new Uint8Array(new SharedArrayBuffer(KEY_BYTES * MOST_FILES)),
  };
  setEnvironmentData(TABLE_NAME, table);
  return table;
}

/** Gives an open file a new key, which `findKey` knows until `closeWithKey`. */
export function assignKey(fd: number): Uint8Array {
  const { slots, keys } = openKeyTable();
  const slot = slots.findIndex((_, at: number): boolean => Atomics.compareExchange(slots, at, 0, fd + 1) === 0);
  if (slot < 0) throw new Error("too many scratch files are open at once.");
  const key = drawKey();
  keys.set(key, KEY_BYTES * slot);
  return key;
}

export function findKey(fd: number): Uint8Array | undefined {
  const { slots, keys } = openKeyTable();
  const slot = slots.indexOf(fd + 1);
  return slot < 0 ? undefined : keys.slice(KEY_BYTES * slot, KEY_BYTES * (slot + 1));
}

/** Closes any file, and forgets its key if it has one. */
export function closeWithKey(fd: number): void {
  const { slots } = openKeyTable();
  const slot = slots.indexOf(fd + 1);
  if (slot >= 0) Atomics.store(slots, slot, 0);
  closeSync(fd);
}
