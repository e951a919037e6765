// This thread's instance of the kernels, and the memory that they work in.
//
// That memory is scratch space. Callers copy in what they need, and no caller keeps anything there across an `await`,
// so one instance serves every reader and writer of a thread.
import { MiB } from "../base/bytes";
import { CcfError, Exit } from "../base/errors";
import { MARGIN, RESULTS, STACK, TOP } from "./layout";

/** Enough for the longest line and its cells. The system backs only the pages that get used. */
export const KERNEL_BYTES: number = 192 * MiB;
/** What lies above the stack's top may be used in passing, up to this. */
const SPARE_BYTES: number = 4 * MiB;
const PAGE_BYTES = 65_536;

/** Without it, V8 reserves 10 GiB of address space for each WebAssembly memory. It costs a tenth of a kernel's speed. */
export const SMALL_MEMORIES_FLAG = "--disable-wasm-trap-handler";

/** The exports of assembly/index.ts, where each is described. */
interface Kernels {
  cutRecords(
    dialect: number,
    from: number,
    end: number,
    firstLine: number,
    records: number,
    recordsEnd: number,
    rows: number,
    rowsEnd: number,
    list: number,
  ): number;
  cutCells(dialect: number, from: number, end: number, cells: number, most: number): number;
  findWatchEntry(start: number, length: number): number;
  findWords(cells: number, count: number, watch: number, list: number): number;
  inspectCells(cells: number, count: number, watch: number, oddByte: number, areTrusted: boolean, list: number): number;
  joinCells(recipes: number, end: number, to: number): void;
  joinKinds(
    ids: number,
    count: number,
    kinds: number,
    codes: number,
    tooLong: number,
    made: number,
    to: number,
    list: number,
  ): number;
  measureValues(cells: number, count: number): number;
  foldValues(cells: number, count: number, to: number, list: number): number;
  writeLines(list: number, listEnd: number, to: number): number;
  readLines(list: number, listEnd: number, text: number): void;
  keepDigits(cells: number, count: number, to: number, list: number, code: number, codeBytes: number): number;
  findCaselessEntry(start: number, length: number): number;
  screenValues(cells: number, count: number, words: number, list: number): number;
  findSeparators(cells: number, count: number, list: number): number;
  findOtherDates(cells: number, count: number, list: number): number;
  pairValues(
    records: number,
    from: number,
    rows: number,
    columns: number,
    columnsEnd: number,
    to: number,
    enough: number,
  ): number;
  findLowRanks(cells: number, count: number, limit: number, list: number): number;
  joinValues(
    prefix: number,
    between: number,
    columns: number,
    columnsEnd: number,
    rows: number,
    made: number,
    to: number,
  ): void;
  dropMarkedPairs(pairs: number, end: number): number;
  dropRepeatedNodes(pairs: number, end: number, scratch: number): number;
  countLineFeeds(start: number, end: number): number;
  zipCells(left: number, right: number, count: number, to: number): void;
  readDecimals(cells: number, count: number, values: number): number;
  packId(length: number): number;
  packPairs(
    pairs: number,
    end: number,
    refCount: number,
    maxRefs: number,
    wordCount: number,
    fullWords: number,
  ): number;
  spellCells(cells: number, count: number, to: number): number;
  spellId(ref: number, words: number, at: number): number;
  spellKeys(refCount: number, starts: number, hashes: number, to: number): number;
  spellRows(refCount: number, width: number, to: number): number;
  spellRaggedRows(refCount: number, to: number): number;
  hashText(start: number, end: number): number;
  packRows(from: number, stop: number, width: number, idBytes: number, to: number, full: number): number;
  sumLines(from: number, stop: number): number;
  cutRows(
    base: number,
    from: number,
    stop: number,
    cell: number,
    isSummed: number,
    idBytes: number,
    wideBytes: number,
    rows: number,
  ): number;
  copyPlainCells(
    from: number,
    stop: number,
    to: number,
    open: number,
    openBytes: number,
    close: number,
    closeBytes: number,
    oddByte: number,
    longest: number,
    shortest: number,
    watched: number,
  ): number;
}

function reserveMemory(): WebAssembly.Memory {
  const pages = KERNEL_BYTES / PAGE_BYTES;
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (error) {
    const remedy = `Raise ulimit -v, or start Node with ${SMALL_MEMORIES_FLAG}.`;
    throw new CcfError(Exit.failed, `there is no address space for WebAssembly. ${remedy}`, { cause: error });
  }
}

export class Kernel {
  readonly run: Kernels;
  readonly bytes: Buffer;
  readonly words: Int32Array;
  readonly doubles: Float64Array;
  readonly view: DataView;
  /** Whose bits lie at `GIANT_MARKS`, which alone outlasts a call. */
  marksOwner: symbol | undefined;

  constructor() {
    const memory = reserveMemory();
    // The build writes this file, and puts it into each bundle.
    const code = Buffer.from(require("../../dist/kernels.json") as string, "base64");
    this.run = new WebAssembly.Instance(new WebAssembly.Module(code), { env: { memory } }).exports as Kernels;
    this.bytes = Buffer.from(memory.buffer);
    this.words = new Int32Array(memory.buffer);
    this.doubles = new Float64Array(memory.buffer);
    this.view = new DataView(memory.buffer);
    this.top = STACK;
  }

  /** The first free address. Setting it to an earlier value frees what has been allocated since. */
  get top(): number {
    return this.words[TOP >> 2];
  }

  set top(address: number) {
    this.words[TOP >> 2] = address;
  }

  /** The address of so many bytes of any content, which is a multiple of 16 and has a margin after it. */
  allocate(length: number): number {
    const start = (this.top + 15) & -16;
    if (start + length > KERNEL_BYTES - SPARE_BYTES) {
      const remedy = "Write a row for each element, with the list's key beside it.";
      throw new CcfError(Exit.badInput, `the values of one row take more than ${KERNEL_BYTES / MiB} MiB. ${remedy}`);
    }
    this.top = start + length + MARGIN;
    return start;
  }

  /** The index in `words` of so many words of any content. */
  allocateWords(count: number): number {
    return this.allocate(4 * count) >> 2;
  }

  /** Copies bytes in, and returns their address. */
  put(bytes: Uint8Array): number {
    const start = this.allocate(bytes.length);
    this.bytes.set(bytes, start);
    return start;
  }

  /** The same for latin1 text. */
  putText(text: string): number {
    const start = this.allocate(text.length);
    this.bytes.write(text, start, "latin1");
    return start;
  }

  /** Frees all that `work` has allocated, however it ends. */
  withScratch<Result>(work: () => Result): Result {
    const { top } = this;
    try {
      return work();
    } finally {
      this.top = top;
    }
  }

  /** One of the further results of the kernel that ran last. */
  result(index: number): number {
    return this.words[(RESULTS >> 2) + index];
  }
}

let own: Kernel | undefined;

/** It is made on first use, so a task that packs and spells no ID needs no WebAssembly. */
export function getKernel(): Kernel {
  own ??= new Kernel();
  return own;
}
