// Where blocks wait: in the pages of an arena while it has free ones, and then in a scratch file. The file is encrypted,
// since the records may come from an encryption zone. Any number of threads may add to a spool and read it.
import { closeSync, mkdirSync } from "node:fs";
import { copyArray, sharedWords } from "../base/bytes";
import { acquire, createLock, type Lock, release } from "../base/lock";
import { applyKey, drawKey, KEY_BYTES } from "../base/scratch-cipher";
import { openScratchFile, readWords, writeScratch } from "../base/scratch-file";
import { MAX_BLOCK_WORDS } from "./block";

const PAGE_WORDS: number = 2 ** 17;
export const PAGE_BYTES: number = 4 * PAGE_WORDS;
export const FREE_PAGE = 0;
const NO_FILE = -1;

/** Memory that spools share. The system backs only the pages that get used. It survives `postMessage`. */
export interface Arena {
  pages: SharedArrayBuffer;
  /** For each page, the number of the spool that holds it, or `FREE_PAGE`. */
  owners: Int32Array;
}

/** What the threads share of a spool. It survives `postMessage`. */
export interface SpoolMemory {
  arena: Arena;
  /** The spool's number, from 1. */
  owner: number;
  /** It may use the arena's pages below this. */
  pageLimit: number;
  /** Where its file is made. */
  folder: string;
  /** Under the lock: the file's descriptor and its size in words. */
  file: Float64Array;
  key: Uint8Array;
  lock: Lock;
}

export function reserveArena(bytes: number): Arena {
  const pages = Math.floor(bytes / PAGE_BYTES);
  return { pages: new SharedArrayBuffer(pages * PAGE_BYTES), owners: sharedWords(pages) };
}

export function createSpool(arena: Arena, folder: string, owner = 1, pageLimit = arena.owners.length): SpoolMemory {
  const shared = new SharedArrayBuffer(16 + KEY_BYTES);
  const file = new Float64Array(shared, 0, 2).fill(NO_FILE, 0, 1);
  return { arena, owner, pageLimit, folder, file, key: new Uint8Array(shared, 16), lock: createLock() };
}

/** Gives back a spool's pages and its file. No thread may be using it. */
export function emptySpool({ arena: { owners }, owner, file }: SpoolMemory): void {
  for (let page = 0; page < owners.length; page++) if (owners[page] === owner) owners[page] = FREE_PAGE;
  if (file[0] !== NO_FILE) closeSync(file[0]);
  file.set([NO_FILE, 0]);
}

/** One thread's access to a spool. An address counts words: from 0 up in the arena, and from -1 down in the file. */
export class Spool {
  /** The page that this thread is filling, and the address of its first free word. */
  private page = -1;
  private next = 0;
  private copy: Int32Array | undefined;

  constructor(private readonly memory: SpoolMemory) {}

  /** Stores up to `MAX_BLOCK_WORDS` words, and returns their address. */
  put(words: Int32Array): number {
    if (this.next + words.length > (this.page + 1) * PAGE_WORDS && !this.claimPage()) return this.putInFile(words);
    copyArray(words, this.get(this.next, words.length), 0);
    this.next += words.length;
    return this.next - words.length;
  }

  /** Words from the file last only until the next call. */
  get(address: number, length: number): Int32Array {
    const { arena, file, key } = this.memory;
    if (address >= 0) return new Int32Array(arena.pages, 4 * address, length);
    const words = this.lendCopy(length);
    readWords(file[0], -1 - address, length, words);
    applyKey(key, 4 * (-1 - address), words);
    return words;
  }

  /** Empties a spool that no other thread has. */
  clear(): void {
    emptySpool(this.memory);
    this.page = -1;
    this.next = 0;
  }

  private claimPage(): boolean {
    const { arena, owner, pageLimit } = this.memory;
    while (this.page + 1 < pageLimit) {
      const isOurs = Atomics.compareExchange(arena.owners, ++this.page, FREE_PAGE, owner) === FREE_PAGE;
      this.next = (isOurs ? this.page : this.page + 1) * PAGE_WORDS;
      if (isOurs) return true;
    }
    return false;
  }

  private putInFile(words: Int32Array): number {
    const { file, key, folder } = this.memory;
    const start = this.reserveInFile(words.length);
    const encrypted = this.lendCopy(words.length);
    encrypted.set(words);
    applyKey(key, 4 * start, encrypted);
    writeScratch(file[0], folder, start, words.length, encrypted);
    return -1 - start;
  }

  private reserveInFile(length: number): number {
    const { file, key, folder, lock } = this.memory;
    acquire(lock);
    try {
      if (file[0] === NO_FILE) {
        mkdirSync(folder, { recursive: true });
        file[0] = openScratchFile(folder);
        key.set(drawKey());
      }
      file[1] += length;
      return file[1] - length;
    } finally {
      release(lock);
    }
  }

  private lendCopy(length: number): Int32Array {
    this.copy ??= new Int32Array(MAX_BLOCK_WORDS);
    return this.copy.subarray(0, length);
  }
}
