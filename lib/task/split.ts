// A mapper's reading of the user's own file, in the layout that the driver detected.
import { readFileSync } from "node:fs";
import { LF, PADDING } from "../base/bytes";
import { CcfError, Exit } from "../base/errors";
import {
  type BadLine,
  type BlockReport,
  MAX_LINE_BYTES,
  type ParserSetup,
  type Remark,
  SKIPS,
} from "../formats/text/block";
import { findLastLineEnd } from "../formats/text/boundary";
import { isBreak } from "../formats/text/cells";
import type { Layout } from "../formats/text/layout";
import { Parser } from "../formats/text/parser";
import type { PairBatch } from "../ids/pair-batch";
import type { TaskReporter } from "./counters";
import { dropOffsets, OFFSETS_VARIABLE } from "./offsets";

const VARIABLE = "CCF_INPUT";
const SAMPLES_PER_SPLIT = 3;

export interface SplitPlan extends Omit<ParserSetup, "excluded"> {
  layout: Layout;
  /** A file of excluded IDs, one a line, in the task's working folder. */
  excludedFile?: string;
}

export const SplitCounter = {
  edges: "InputEdges",
  notes: "InputNotes",
  /** Lines that cannot be read in place, whatever --max-bad-lines allows. */
  refusals: "InputRefusals",
  skipped: (skip: string): string => `Input_${skip}`,
} as const;

/** A sample for the driver. A split knows no line numbers, only its file and its own offset. */
export interface SplitNote extends Partial<Pick<BadLine, "cause" | "remedy">> {
  input: Remark | "badLine" | "unclosed" | "longLine";
  file: string;
  offset: number;
  text: string;
}

export interface Split {
  write(chunk: Buffer): void;
  end(): void;
}

export function encodeSplitPlan(plan: SplitPlan): Record<string, string> {
  return { [VARIABLE]: Buffer.from(JSON.stringify(plan)).toString("base64url") };
}

export function isRawSplit(env: NodeJS.ProcessEnv): boolean {
  return env[VARIABLE] !== undefined;
}

/** What it gives does not depend on how the split is chunked. It does not flush the batch. */
export function openSplit(env: NodeJS.ProcessEnv, batch: PairBatch, reporter: TaskReporter): Split {
  const split = new SplitReader(env, batch, reporter);
  const startFile = (): void => split.parser.startFile();
  if (env[OFFSETS_VARIABLE]) {
    return { write: dropOffsets((chunk: Buffer): void => split.write(chunk), startFile), end: (): void => split.end() };
  }
  if (env.mapreduce_map_input_start === "0") startFile();
  return split;
}

class SplitReader implements Split {
  readonly parser: Parser;
  private readonly reporter: TaskReporter;
  private readonly layout: Layout;
  private readonly place: Pick<SplitNote, "file" | "offset">;
  /** Written at the end, so that their place among the rows does not depend on chunks either. */
  private readonly notes: SplitNote[] = [];
  private buffer: Buffer = Buffer.alloc(PADDING);
  private length = 0;
  private isInLongLine = false;

  constructor(env: NodeJS.ProcessEnv, batch: PairBatch, reporter: TaskReporter) {
    const { layout, excludedFile, ...setup } = JSON.parse(
      Buffer.from(env[VARIABLE] ?? "", "base64url").toString(),
    ) as SplitPlan;
    if (!layout) throw new CcfError(Exit.usage, `${VARIABLE} holds no layout.`);
    const excluded = excludedFile ? readFileSync(excludedFile, "latin1").split("\n").slice(0, -1) : [];
    this.reporter = reporter;
    this.layout = layout;
    this.parser = new Parser({ ...setup, excluded }, batch, { singleLines: true });
    this.place = { file: env.mapreduce_map_input_file ?? "", offset: Number(env.mapreduce_map_input_start ?? 0) };
    reporter.count(SplitCounter.edges, 0);
  }

  write(chunk: Buffer): void {
    let fresh = chunk;
    if (this.isInLongLine || this.length + chunk.length > MAX_LINE_BYTES) {
      const lineEnd = chunk.findIndex(isBreak);
      if (!this.isInLongLine && this.length + (lineEnd < 0 ? chunk.length : lineEnd) > MAX_LINE_BYTES) {
        this.refuse("longLine", this.buffer.toString("utf8", 0, 200));
        this.length = 0;
        this.isInLongLine = true;
      }
      if (this.isInLongLine) {
        if (lineEnd < 0) return;
        fresh = chunk.subarray(lineEnd);
        this.isInLongLine = false;
      }
    }
    const searched = Math.max(0, this.length - 1);
    this.append(fresh);
    const found = findLastLineEnd(this.buffer.subarray(searched, this.length));
    if (found > 0) this.parseUpTo(searched + found);
  }

  end(): void {
    if (this.length > 0) {
      this.append(Buffer.of(LF));
      this.parseUpTo(this.length);
    }
    this.notes.sort((a: SplitNote, b: SplitNote): number => Number(a.input > b.input) - Number(a.input < b.input));
    for (const note of this.notes) this.reporter.note(note);
    if (this.notes.length > 0) this.reporter.count(SplitCounter.notes, this.notes.length);
  }

  private append(chunk: Buffer): void {
    const needed = this.length + chunk.length + PADDING;
    if (needed > this.buffer.length) {
      const larger = Buffer.allocUnsafeSlow(Math.max(needed, Math.min(4 * needed, MAX_LINE_BYTES + PADDING)));
      this.buffer.copy(larger, 0, 0, this.length);
      this.buffer = larger;
    }
    this.length += chunk.copy(this.buffer, this.length);
  }

  private parseUpTo(length: number): void {
    const { buffer, layout } = this;
    const following = buffer[length];
    this.account(this.parser.parse(buffer, { sequence: 0, length, layout, layoutNumber: 0 }));
    buffer[length] = following;
    buffer.copyWithin(0, length, this.length);
    this.length -= length;
  }

  private account({ edges, skipped, badSamples, unclosed, remarks }: BlockReport): void {
    this.reporter.count(SplitCounter.edges, edges);
    for (const skip of SKIPS) if (skipped[skip]) this.reporter.count(SplitCounter.skipped(skip), skipped[skip]);
    for (const { text, cause, remedy } of badSamples)
      this.note({ input: "badLine", text, cause, remedy }, SAMPLES_PER_SPLIT);
    for (const [remark, { text }] of Object.entries(remarks)) this.note({ input: remark as Remark, text }, 1);
    if (unclosed) this.refuse("unclosed", unclosed.text);
  }

  private refuse(input: SplitNote["input"], text: string): void {
    if (this.note({ input, text }, 1)) this.reporter.count(SplitCounter.refusals, 1);
  }

  private note(note: Omit<SplitNote, "file" | "offset">, most: number): boolean {
    const isWanted = this.notes.filter(({ input }: SplitNote): boolean => input === note.input).length < most;
    if (isWanted) this.notes.push({ ...note, ...this.place });
    return isWanted;
  }
}
