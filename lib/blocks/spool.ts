// A partition's records, by kind and round, to be read as often as needed: in memory, and what does not fit in a file.
import { closeSync } from "node:fs";
import { tmpdir } from "node:os";
import { Appender, openScratchFile, readWords } from "../base/scratch-file";
import { MAX_BLOCK_WORDS } from "./block";
import type { Kind } from "./records";

/** Whole records, at most `MAX_BLOCK_WORDS` of words. They lie at `start` among all the words ever added. */
interface Stretch {
  kind: Kind;
  round: number;
  start: number;
  length: number;
}

export class Spool {
  /** How many records it has. */
  count = 0;
  private readonly stretches: Stretch[] = [];
  /** The newest words. The earlier ones are in the file. */
  private readonly words: Int32Array;
  private readonly copy: Int32Array = new Int32Array(MAX_BLOCK_WORDS);
  private used = 0;
  private file: Appender | undefined;

  constructor(bytes: number) {
    this.words = new Int32Array(Math.max(MAX_BLOCK_WORDS, Math.floor(bytes / 4)));
  }

  add(kind: Kind, round: number, count: number, words: Int32Array): void {
    if (this.used + words.length > this.words.length) this.spill();
    const last = this.used > 0 ? this.stretches.at(-1) : undefined;
    const { length } = words;
    if (last?.kind === kind && last.round === round && last.length + length <= MAX_BLOCK_WORDS) last.length += length;
    else this.stretches.push({ kind, round, start: (this.file?.size ?? 0) + this.used, length });
    this.words.set(words, this.used);
    this.used += length;
    this.count += count;
  }

  /** The rounds of a kind's records, latest first. */
  roundsOf(wanted: Kind): number[] {
    const rounds = new Set(this.stretches.filter(({ kind }) => kind === wanted).map(({ round }) => round));
    return [...rounds].sort((a, b) => b - a);
  }

  /** Each piece lasts until the next. Records of other kinds may be added meanwhile. */
  *read(wanted: Kind, wantedRound: number): Generator<Int32Array> {
    for (const { kind, round, start, length } of this.stretches) {
      if (kind !== wanted || round !== wantedRound) continue;
      const at = start - (this.file?.size ?? 0);
      if (at >= 0) this.copy.set(this.words.subarray(at, at + length));
      else readWords((this.file as Appender).fd, start, length, this.copy);
      yield this.copy.subarray(0, length);
    }
  }

  clear(): void {
    if (this.file) closeSync(this.file.fd);
    this.file = undefined;
    this.stretches.length = this.used = this.count = 0;
  }

  private spill(): void {
    this.file ??= new Appender(openScratchFile(tmpdir()), tmpdir());
    this.file.append(this.words, this.used);
    this.used = 0;
  }
}
