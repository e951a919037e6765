// The serial part of reading: from files to blocks of whole records.
import { setImmediate } from "node:timers/promises";
import type { BlockInfo, BlockReport, ParserSetup } from "../../lib/formats";
import type { Context } from "../base/log";
import { type InputFile, nameOf } from "./files";
import { logSkipped, type ReadTotals } from "./messages";
import { type OpenInput, openInput, type Predecessor, type Role } from "./open-input";
import { type FileTotals, ReadProgress } from "./read-progress";
import type { InputSettings } from "./settings";
import { StoredFiles } from "./stored";

/** Reads from a disk never wait, so the event loop gets a turn, for signals and timers, after this many blocks. */
const BLOCKS_PER_TURN = 16;
const DECLARED_PER_BLOCK: number = 2 ** 18;
/** A guess at how much larger an edge list is than its compressed file. */
const COMPRESSION_RATIO = 4;

export interface Item extends InputFile {
  role: Role;
  /** Only lends its layout to the files after it. */
  isKnown?: boolean;
}

export class Reader {
  /** About how much text there is in all, after decompression; undefined for a pipe. */
  readonly inputBytes: number | undefined;
  readonly setup: ParserSetup;
  private readonly items: Item[];
  private readonly settings: InputSettings;
  private readonly context: Context;
  private readonly stored: StoredFiles;
  private readonly progress: ReadProgress;
  private readonly totalBytes: number;
  private nextItem = 0;
  private current: { input: OpenInput; account: FileTotals; declared: number } | undefined;
  private previous: Predecessor | undefined;
  private layoutKey = "";
  private layoutNumber = 0;
  private turn: Promise<unknown> = Promise.resolve();

  /** `previous` stands for the files before the first. */
  constructor(items: Item[], setup: ParserSetup, settings: InputSettings, context: Context, previous?: Predecessor) {
    const fresh = items.filter((item: Item): boolean => !item.isKnown);
    this.items = items;
    this.setup = setup;
    this.settings = settings;
    this.context = context;
    this.previous = previous;
    this.stored = new StoredFiles(items, context);
    this.progress = new ReadProgress(context.log, settings.maxBadLines);
    this.totalBytes = fresh.reduce((sum: number, item: Item): number => sum + item.bytes, 0);
    const textBytes = fresh.reduce((sum: number, item: Item): number => sum + guessTextBytes(item), 0);
    this.inputBytes = fresh.some((item: Item): boolean => item.isStream === true) ? undefined : textBytes;
  }

  fraction(): number | undefined {
    return this.inputBytes === undefined ? undefined : Math.min(1, this.stored.bytesRead / (this.totalBytes || 1));
  }

  /** Fills a buffer with whole records, leaving `PADDING`. Undefined at the end. Calls that overlap take turns. */
  next(buffer: Uint8Array): Promise<BlockInfo | undefined> {
    const block = this.turn.then((): Promise<BlockInfo | undefined> => this.read(buffer));
    this.turn = block;
    return block;
  }

  /** The name, for messages, of the file of a block that has not been accounted for; and the lines before that block. */
  locate({ sequence }: BlockInfo): Pick<FileTotals, "name" | "lines"> {
    return this.progress.accountOf(sequence);
  }

  /** Takes reports in any order, and throws exit 3 for the first bad line over the allowance. */
  account({ sequence }: BlockInfo, report: BlockReport): void {
    this.progress.receive(sequence, report);
  }

  /** Once every block is accounted for. It logs what was skipped. */
  finish(): ReadTotals {
    const totals = this.progress.close();
    logSkipped(this.context.log, totals);
    return totals;
  }

  async close(): Promise<void> {
    this.nextItem = this.items.length;
    await this.closeCurrent();
    await this.stored.close();
  }

  private async read(buffer: Uint8Array): Promise<BlockInfo | undefined> {
    this.context.signal.throwIfAborted();
    const current = this.current ?? (await this.openNext());
    if (!current) return undefined;
    const { input, account } = current;
    const { layout, declaredNodes = 0 } = input.detection;
    const { layoutNumber } = this;
    if (current.declared < declaredNodes) {
      const from = current.declared + 1;
      current.declared = Math.min(declaredNodes, current.declared + DECLARED_PER_BLOCK);
      const sequence = await this.issue(account, { isLast: false });
      return { sequence, length: 0, layout, layoutNumber, declared: { from, to: current.declared } };
    }
    const cut = await input.nextBlock(buffer);
    if (cut.overlong) await this.close();
    else if (cut.isLast) await this.closeCurrent();
    return { sequence: await this.issue(account, cut), length: cut.length, layout, layoutNumber, bytes: cut.bytes };
  }

  private async issue(...entry: Parameters<ReadProgress["expect"]>): Promise<number> {
    const sequence = this.progress.expect(...entry);
    if (sequence % BLOCKS_PER_TURN === BLOCKS_PER_TURN - 1) await setImmediate();
    return sequence;
  }

  private async openNext(): Promise<Reader["current"]> {
    const { items, settings, context } = this;
    while (this.nextItem < items.length) {
      const { path, role, isKnown } = items[this.nextItem];
      const stored = await this.stored.open(this.nextItem++, !isKnown);
      const input = await openInput(stored, { path, role, settings, previous: this.previous, signal: context.signal });
      if (role === "edges" && input.hasRows) this.previous = { path, detection: input.detection };
      if (isKnown) {
        await input.source.close();
        continue;
      }
      const key = JSON.stringify(input.detection.layout);
      if (key !== this.layoutKey) this.layoutNumber++;
      this.layoutKey = key;
      this.current = { input, account: this.progress.open(nameOf(path), role, input.detection), declared: 0 };
      return this.current;
    }
    return undefined;
  }

  private async closeCurrent(): Promise<void> {
    const { current } = this;
    this.current = undefined;
    await current?.input.source.close();
  }
}

export function guessTextBytes({ path, bytes }: InputFile): number {
  return /\.(gz|bz2|xz|zst)$/i.test(path) ? COMPRESSION_RATIO * bytes : bytes;
}
