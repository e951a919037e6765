// A mapper's reading of the user's own file, in the layout that the driver detected.
import { usageError } from "../base/errors";
import { comesWhole, createSplitReader, type JobLayout } from "../formats";
import { createFindings, type Findings, FindingsSum } from "../formats/common/findings";
import type { SplitListener, SplitReader } from "../formats/common/format";
import { type BadLine, type BlockReport, type ParserSetup, type Remark, SKIPS } from "../formats/common/report";
import { loadExcluded } from "../formats/rules/exclusions";
import { keyOfSuspect } from "../formats/rules/hazards";
import type { PairBatch } from "../ids/pair-batch";
import type { TaskReporter } from "./counters";
import { readInputPath } from "./input-path";
import { dropOffsets, OFFSETS_VARIABLE } from "./offsets";
import { reportProgress } from "./report";
import { readShipped } from "./shipped";

const VARIABLE = "CCF_INPUT";
const SAMPLES_PER_SPLIT = 3;
/** A note must fit in a line between jobs, so a sample of IDs is cut into pieces of about this size. */
const PIECE_BYTES = 16_384;
const PIECE_ENTRIES = 64;

export interface SplitPlan extends Omit<ParserSetup, "excluded"> {
  layout: JobLayout;
  /** A file of excluded IDs, one a line, in the task's working folder; and the bytes of their table. */
  excludedFile?: { name: string; bytes: number };
}

export const SplitCounter = {
  edges: "InputEdges",
  notes: "InputNotes",
  /** Lines and files that cannot be read in place, whatever --max-bad-lines allows. */
  refusals: "InputRefusals",
  /** Of the files that came whole: their size, and how many have IDs that may not fit a signed 64-bit integer. */
  wholeBytes: "InputWholeBytes",
  otherIds: "InputOtherIds",
  found: (slot: number): string => `InputField${slot}`,
  skipped: (skip: string): string => `Input_${skip}`,
} as const;

/** A sample for the driver. A split knows its file and its own offset, and can number only its own lines. */
export interface SplitNote extends Partial<Pick<BadLine, "cause" | "remedy">> {
  input: Remark | "badLine" | "unclosed" | "longLine" | "refusal" | "findings";
  file: string;
  /** Absent if the file came whole. */
  offset?: number;
  /** From 1 at the start of the split. Absent if the file came whole, or if the split holds several files. */
  line?: number;
  text: string;
  findings?: Findings;
}

export type SplitFeed = Omit<SplitReader, "startFile">;

export function encodeSplitPlan(plan: SplitPlan): Record<string, string> {
  return { [VARIABLE]: Buffer.from(JSON.stringify(plan)).toString("base64url") };
}

export function isRawSplit(env: NodeJS.ProcessEnv): boolean {
  return env[VARIABLE] !== undefined;
}

/** What it gives does not depend on how the split is chunked. It does not flush the batch. */
export function openSplit(env: NodeJS.ProcessEnv, batch: PairBatch, reporter: TaskReporter): SplitFeed {
  const { layout, excludedFile, ...setup } = JSON.parse(
    Buffer.from(env[VARIABLE] ?? "", "base64url").toString(),
  ) as SplitPlan;
  if (!layout) throw usageError(`${VARIABLE} holds no layout.`);
  const excluded = excludedFile && loadExcluded(readShipped(excludedFile.name), excludedFile.bytes);
  const findings = new SplitFindings(env, reporter, comesWhole(layout));
  const reader = createSplitReader(layout, { ...setup, excluded }, batch, findings);
  const write = (chunk: Buffer): void => reader.write(chunk);
  if (!env[OFFSETS_VARIABLE] && env.mapreduce_map_input_start === "0") reader.startFile();
  return {
    write: env[OFFSETS_VARIABLE] ? dropOffsets(write, (): void => reader.startFile()) : write,
    end(): void {
      reader.end();
      findings.end();
    },
  };
}

function cutIntoPieces(findings: Findings | undefined): Findings[] {
  if (!findings) return [];
  const pieces: Findings[] = [{ ...findings, numberings: [], samples: [] }];
  for (const sample of findings.numberings) {
    const longest = sample.ids.reduce((most: number, [, , id]): number => Math.max(most, id.length), 1);
    const step = Math.ceil(PIECE_BYTES / longest);
    for (let at = 0; at <= sample.ids.length; at += step)
      pieces.push({ ...createFindings(), numberings: [{ ...sample, ids: sample.ids.slice(at, at + step) }] });
  }
  for (const sample of findings.samples) {
    for (let at = 0; at <= sample.entries.length; at += PIECE_ENTRIES)
      pieces.push({
        ...createFindings(),
        samples: [{ ...sample, entries: sample.entries.slice(at, at + PIECE_ENTRIES) }],
      });
  }
  return pieces;
}

/** Passes what a split holds to the driver, as counters and notes. */
class SplitFindings implements SplitListener {
  readonly file: string;
  private readonly place: Pick<SplitNote, "file" | "offset">;
  /** Written at the end, so that their place among the rows does not depend on chunks either. */
  private readonly notes: SplitNote[] = [];
  private readonly findings = new FindingsSum(keyOfSuspect);
  /** The lines before the block in hand, if they can be counted. */
  private lines: number | undefined;

  constructor(
    env: NodeJS.ProcessEnv,
    private readonly reporter: TaskReporter,
    isWhole: boolean,
  ) {
    this.file = readInputPath(env);
    this.place = {
      file: env.mapreduce_map_input_file ?? "",
      offset: isWhole ? undefined : Number(env.mapreduce_map_input_start ?? 0),
    };
    if (!isWhole && !env[OFFSETS_VARIABLE]) this.lines = 0;
    reporter.count(SplitCounter.edges, 0);
  }

  end(): void {
    for (const findings of cutIntoPieces(this.findings.toFindings()))
      this.notes.push({ input: "findings", text: "", findings, ...this.place });
    this.notes.sort((a: SplitNote, b: SplitNote): number => Number(a.input > b.input) - Number(a.input < b.input));
    for (const note of this.notes) this.reporter.note(note);
    if (this.notes.length > 0) this.reporter.count(SplitCounter.notes, this.notes.length);
  }

  addReport({ lines, edges, skipped, badSamples, remarks, refusal, findings, found = [] }: BlockReport): void {
    reportProgress();
    const number = (line?: number): number | undefined =>
      line === undefined || this.lines === undefined ? undefined : this.lines + line + 1;
    if (findings)
      this.findings.add(findings, ({ line }) => ({ line: this.place.offset === 0 ? number(line) : undefined }));
    if (refusal && this.note({ input: "refusal", text: "", cause: refusal.cause, remedy: refusal.remedy }, 1))
      this.reporter.count(SplitCounter.refusals, 1);
    this.reporter.count(SplitCounter.edges, edges);
    for (const slot of found) this.reporter.count(SplitCounter.found(slot), 1);
    for (const skip of SKIPS) if (skipped[skip]) this.reporter.count(SplitCounter.skipped(skip), skipped[skip]);
    for (const { line, text, cause, remedy } of badSamples)
      this.note({ input: "badLine", line: number(line), text, cause, remedy }, SAMPLES_PER_SPLIT);
    for (const [remark, { line, text }] of Object.entries(remarks))
      this.note({ input: remark as Remark, line: number(line), text }, 1);
    if (this.lines !== undefined) this.lines += lines;
  }

  addFile(bytes: number, hasInt64Ids: boolean): void {
    this.reporter.count(SplitCounter.wholeBytes, bytes);
    if (!hasInt64Ids) this.reporter.count(SplitCounter.otherIds, 1);
  }

  refuse(input: SplitNote["input"], text: string): void {
    if (this.note({ input, text }, 1)) this.reporter.count(SplitCounter.refusals, 1);
  }

  private note(note: Omit<SplitNote, "file" | "offset">, most: number): boolean {
    const isWanted = this.notes.filter(({ input }: SplitNote): boolean => input === note.input).length < most;
    if (isWanted) this.notes.push({ ...note, ...this.place });
    return isWanted;
  }
}
