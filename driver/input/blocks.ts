// The serial part of reading: from files to blocks of whole records.

import { setImmediate } from "node:timers/promises";
import type { BlockInfo, BlockReport, ParserSetup } from "../../lib/formats";
import type { Context } from "../base/log";
import { COMPRESSED_NAME } from "./bytes/decompress";
import type { InputSettings, Precedent } from "./detect/evidence";
import { type InputFile, isOnDisk, nameOf } from "./files";
import { refuseVerdictFolder } from "./folder-columns";
import { refuseHazards } from "./hazards";
import { measureParquet, refuseUnknownColumns } from "./inspect";
import { LoneLabels } from "./listing/outputs";
import { checkExclusions, logSkipped, type ReadTotals } from "./messages";
import { openInput } from "./open-input";
import type { OpenInput, Role } from "./opened";
import type { Precedents } from "./read-options";
import { type FileTotals, ReadProgress } from "./read-progress";
import { StoredFiles } from "./stored";
import { addSuspects } from "./suspects";

/** Reads from a disk never wait, so the event loop gets a turn, for signals and timers, after this many blocks. */
const BLOCKS_PER_TURN = 16;
const DECLARED_PER_BLOCK: number = 2 ** 18;
/** A guess at how much larger an edge list is than its compressed file. */
const COMPRESSION_RATIO = 4;

export interface InputEntry extends InputFile {
  role: Role;
  /** Its rows are not read, but the next file may take its columns. */
  isKnown?: boolean;
}

export interface ReadHistory {
  /** Stands for the files before the first. */
  previous?: Precedent;
  precedents?: Precedents;
  /** Whether others read some of the edges, or have read them. */
  isPartial?: boolean;
  /** If set, the totals have the findings, which the caller judges together with those of mappers. */
  keepsFindings?: boolean;
}

interface OpenFile {
  input: OpenInput;
  totals: FileTotals;
  declared: number;
  /** Where it lies among the stored bytes of the whole input. */
  start: number;
  bytes: number;
}

export class Reader {
  /** About how much text there is in all, after decompression; undefined for a pipe. */
  inputBytes: number | undefined;
  /** What a thread needs to parse, beyond a block. */
  threadBytes = 0;
  private readonly stored: StoredFiles;
  private readonly progress: ReadProgress;
  private readonly totalBytes: number;
  private readonly loneLabels = new LoneLabels();
  private nextItem = 0;
  private current: OpenFile | undefined;
  /** Files that parsers read themselves, each with its last block. */
  private readonly lent: { input: OpenInput; sequence: number }[] = [];
  private previous: Precedent | undefined;
  private layoutKey = "";
  private layoutNumber = 0;
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly items: InputEntry[],
    readonly setup: ParserSetup,
    private readonly settings: InputSettings,
    private readonly context: Context,
    private readonly earlier: ReadHistory = {},
  ) {
    const fresh = items.filter((item: InputEntry): boolean => !item.isKnown);
    this.previous = earlier.previous;
    this.stored = new StoredFiles(items, context);
    this.progress = new ReadProgress(context.log, settings);
    this.totalBytes = fresh.reduce((sum: number, item: InputEntry): number => sum + item.bytes, 0);
    const textBytes = fresh.reduce((sum: number, item: InputEntry): number => sum + guessTextBytes(item), 0);
    this.inputBytes = fresh.some((item: InputEntry): boolean => item.isStream === true) ? undefined : textBytes;
  }

  /** Before the first block: corrects `inputBytes` and `threadBytes` by the largest file, or by the first of a pipe. */
  async measure(): Promise<void> {
    const edges = this.items.filter(({ role, isKnown }: InputEntry): boolean => role === "edges" && !isKnown);
    if (edges.length === 0) return;
    const largest = edges.reduce((a: InputEntry, b: InputEntry): InputEntry => (b.bytes > a.bytes ? b : a));
    const size = isOnDisk(largest)
      ? await measureParquet(largest, this.settings, this.context)
      : (this.current ?? (await this.openNext()))?.input.measure?.();
    if (!size?.values) return;
    this.threadBytes = size.threadBytes;
    const { bytes } = isOnDisk(largest) ? largest : (this.current as OpenFile);
    if (this.inputBytes !== undefined) this.inputBytes = (size.textBytes * this.totalBytes) / bytes;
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
    return this.progress.totalsOf(sequence);
  }

  /** Takes reports in any order, and throws exit 3 for the first bad line over the allowance. */
  account({ sequence }: BlockInfo, report: BlockReport): void {
    this.current?.input.confirm?.();
    for (const { input } of this.lent) input.confirm?.();
    this.progress.receive(sequence, report);
    while (this.lent[0]?.sequence < this.progress.settled) void this.lent.shift()?.input.source.close();
  }

  /** Once every block is accounted for. It throws exit 3 for hazards, and logs what was skipped. */
  finish(): ReadTotals {
    const isWhole = !this.earlier.isPartial;
    const totals = this.progress.close(isWhole);
    const findings = this.progress.findings.toFindings();
    const unseen = this.progress.unseenFields?.map(({ name }): string => name);
    if (this.earlier.keepsFindings) Object.assign(totals, { findings, unseen });
    else refuseHazards(findings, this.settings);
    if (isWhole) checkExclusions(this.context.log, this.setup, totals);
    logSkipped(this.context.log, totals);
    return totals;
  }

  async close(): Promise<void> {
    this.nextItem = this.items.length;
    await this.closeCurrent();
    for (const { input } of this.lent.splice(0)) await input.source.close();
    await this.stored.close();
  }

  private async read(buffer: Uint8Array): Promise<BlockInfo | undefined> {
    this.context.signal.throwIfAborted();
    const current = this.current ?? (await this.openNext());
    if (!current) return undefined;
    const { input, totals } = current;
    const { layout, declaredNodes = 0, declaredSides: sides } = input.detection;
    const { layoutNumber } = this;
    if (current.declared < declaredNodes) {
      const from = current.declared + 1;
      current.declared = Math.min(declaredNodes, current.declared + DECLARED_PER_BLOCK);
      const sequence = await this.issue(totals, { isLast: false });
      return { sequence, length: 0, layout, layoutNumber, declared: { from, to: current.declared, sides } };
    }
    const cut = await input.nextBlock(buffer);
    if (cut.range) {
      this.stored.bytesRead = current.start + current.bytes * (cut.fraction ?? 1);
      const sequence = await this.issue(totals, cut);
      if (cut.isLast) {
        this.lent.push({ input, sequence });
        this.current = undefined;
      }
      return { sequence, length: 0, layout, layoutNumber, range: cut.range };
    }
    if (cut.overlong) await this.close();
    else if (cut.isLast) await this.closeCurrent();
    return { sequence: await this.issue(totals, cut), length: cut.length, layout, layoutNumber, bytes: cut.bytes };
  }

  private async issue(...entry: Parameters<ReadProgress["expect"]>): Promise<number> {
    const sequence = this.progress.expect(...entry);
    if (sequence % BLOCKS_PER_TURN === BLOCKS_PER_TURN - 1) await setImmediate();
    return sequence;
  }

  private async openNext(): Promise<OpenFile | undefined> {
    const { items, settings, context } = this;
    const { precedents } = this.earlier;
    while (this.nextItem < items.length) {
      const index = this.nextItem++;
      const file = items[index];
      const { path, role, isKnown } = file;
      if (isKnown && precedents?.has(path)) {
        this.loneLabels.check(file, precedents.get(path));
        this.previous = precedents.get(path) ?? this.previous;
        continue;
      }
      const start = this.stored.bytesRead;
      const stored = await this.stored.open(index, !isKnown);
      const input = await openInput(stored, { file, role, settings, previous: this.previous, signal: context.signal });
      this.previous = input.precedent ?? this.previous;
      if (role === "edges") precedents?.set(path, input.precedent ?? null);
      if (isKnown) {
        await input.source.close();
        continue;
      }
      await addSuspects(input, role, settings);
      const key = JSON.stringify(input.detection.layout);
      if (key !== this.layoutKey) this.layoutNumber++;
      this.layoutKey = key;
      const totals = await this.announce(input, file);
      this.current = { input, totals, declared: 0, start, bytes: file.bytes };
      return this.current;
    }
    await this.stored.confirm();
    return undefined;
  }

  /** Under --strict, a warning throws. */
  private async announce(input: OpenInput, file: InputEntry): Promise<FileTotals> {
    try {
      this.loneLabels.check(file, input.precedent);
      if (file.role === "edges") refuseVerdictFolder(file, this.settings);
      if (file.role === "edges" && !this.earlier.isPartial && !this.progress.unseenFields) {
        const others = this.items.slice(this.nextItem).filter(({ role }: InputEntry): boolean => role === "edges");
        await refuseUnknownColumns(input, others, this.settings, this.context);
      }
      return this.progress.open(nameOf(input.path), file.role, input.detection);
    } catch (error) {
      await input.source.close();
      throw error;
    }
  }

  private async closeCurrent(): Promise<void> {
    const { current } = this;
    this.current = undefined;
    await current?.input.source.close();
  }
}

export function guessTextBytes({ path, bytes }: InputFile): number {
  return COMPRESSED_NAME.test(path) ? COMPRESSION_RATIO * bytes : bytes;
}
