// Adds up the parsers' reports in the order of the input, which gives lines their numbers.

import { describeFault, Exit, InputError } from "../../lib/base/errors";
import { FindingsSum } from "../../lib/formats/common/findings";
import type { BlockReport, Remark, Sample } from "../../lib/formats/common/report";
import { keyOfSuspect } from "../../lib/formats/rules/hazards";
import type { Log } from "../base/log";
import type { Cut } from "./cut-block";
import type { InputSettings, UnseenField } from "./detect/evidence";
import { showsColumns } from "./lacking";
import { describeAllowance, faultOf, LINE_LIMIT, type LinePlace, logRemark, type ReadTotals } from "./messages";
import type { Role } from "./opened";
import { checkBadLines, checkRemarks, checkStatedEdges, type FileCounts } from "./whole-file";

/** How many allowed bad lines are shown, and how many files' judgements. */
const SHOWN_BAD_LINES = 5;
const SHOWN_JUDGEMENTS = 10;

/** A file's running totals. */
export interface FileTotals extends FileCounts {
  role: Role;
  lines: number;
}

interface PendingBlock extends Pick<Cut, "isLast" | "overlong"> {
  file: FileTotals;
  report?: BlockReport;
}

export class ReadProgress {
  readonly totals: ReadTotals = { edges: 0, skipped: {} };
  readonly findings: FindingsSum = new FindingsSum(keyOfSuspect);
  /** The blocks before this one have all been parsed. */
  settled = 0;
  private readonly entries = new Map<number, PendingBlock>();
  private readonly said = new Set<string>();
  private firstWithBadLines: FileCounts | undefined;
  private goodRows = 0;
  private issued = 0;
  private judgements = 0;
  /** Undefined until a file has shown its types, or has had rows. */
  private hasInt64Ids: boolean | undefined;
  /** The wanted fields that no row has had. Undefined until a file has rows. */
  unseenFields: UnseenField[] | undefined;

  constructor(
    private readonly log: Log,
    private readonly settings: InputSettings,
  ) {}

  /** Tells the user how a file is read, unless the same has been said of another. */
  open(name: string, role: Role, detection: FileCounts["detection"]): FileTotals {
    for (const text of detection.notices) {
      if (this.judgements >= SHOWN_JUDGEMENTS || !this.isNew(text)) continue;
      this.judgements++;
      this.log.notice(`${name}: ${text}`);
    }
    this.add("headers", detection.preamble.length);
    const { unseenFields = [] } = detection;
    if (role === "edges" && showsColumns(detection, this.settings)) {
      const isUnseen = ({ name }: UnseenField): boolean => unseenFields.some((field) => field.name === name);
      this.unseenFields = this.unseenFields?.filter(isUnseen) ?? unseenFields;
    }
    return { name, role, detection, lines: 0, rows: 0, badLines: 0, remarks: new Map() };
  }

  /** Notes a block that is about to be parsed, and returns its number. */
  expect(file: FileTotals, { isLast, overlong }: Pick<Cut, "isLast" | "overlong">): number {
    this.entries.set(this.issued, { file, isLast, overlong });
    return this.issued++;
  }

  /** The file of a block that has not been reported yet. */
  totalsOf(sequence: number): FileTotals {
    return this.entryOf(sequence).file;
  }

  receive(sequence: number, report: BlockReport): void {
    this.entryOf(sequence).report = report;
    for (let entry = this.entries.get(this.settled); entry?.report; entry = this.entries.get(this.settled)) {
      this.entries.delete(this.settled++);
      this.settle(entry, entry.report);
    }
  }

  /** `isWhole` unless others read some of the edges. */
  close(isWhole: boolean): ReadTotals {
    if (this.settled < this.issued) throw new Error("a block of the input was never parsed");
    const unknown = this.unseenFields?.find(({ isOptional }): boolean => !isOptional);
    if (isWhole && unknown) throw new InputError(unknown.fault, Exit.usage);
    if (this.firstWithBadLines) checkBadLines(this.firstWithBadLines, isWhole && this.goodRows === 0);
    const counts = Object.entries(this.totals.skipped).filter(([, count]): boolean => count > 0);
    const { hasInt64Ids } = this;
    return { edges: this.totals.edges, skipped: Object.fromEntries(counts), ...(hasInt64Ids && { hasInt64Ids }) };
  }

  private entryOf(sequence: number): PendingBlock {
    const entry = this.entries.get(sequence);
    if (!entry || entry.report) throw new Error(`block ${sequence} of the input was parsed twice`);
    return entry;
  }

  private settle({ file, isLast, overlong }: PendingBlock, report: BlockReport): void {
    const placeOf = (line: number): LinePlace => ({ file: file.name, line: file.lines + line + 1 });
    if (report.refusal) {
      const { line, cause, remedy } = report.refusal;
      throw new InputError({ ...(line === undefined ? { file: file.name } : placeOf(line)), cause, remedy });
    }
    this.judgeBadLines(file, report, placeOf);
    if (overlong) {
      const cause = overlong.isQuoted
        ? `a quote opens and does not close within ${LINE_LIMIT}`
        : `the line is longer than ${LINE_LIMIT}`;
      const remedy = overlong.isQuoted
        ? "Close it, or give --no-quotes if quotes are only text."
        : "Check that the file has line breaks.";
      throw new InputError({ ...placeOf(0), cause, remedy });
    }
    if (file.role === "edges" || file.role === "nodes") {
      if (report.findings)
        this.findings.add(report.findings, ({ line }) => (line === undefined ? { file: file.name } : placeOf(line)));
      for (const [skip, count] of Object.entries(report.skipped)) this.add(skip, count);
      for (const [remark, { line, text }] of Object.entries(report.remarks) as [Remark, Sample][]) {
        if (this.isNew(remark)) logRemark(this.log, remark, placeOf(line), text);
        if (!file.remarks.has(remark)) file.remarks.set(remark, { place: placeOf(line), text });
      }
    }
    if (file.role === "edges") this.totals.edges += report.edges;
    const found = file.detection.unseenFields?.filter(({ slot }) => report.found?.includes(slot)) ?? [];
    this.unseenFields = this.unseenFields?.filter(({ name }) => !found.some((field) => field.name === name));
    const { comments = 0, blankLines = 0, headers = 0 } = report.skipped;
    file.lines += report.lines;
    file.rows += report.lines - comments - blankLines - headers;
    file.badLines += report.badLines.length;
    if (isLast) this.closeFile(file);
  }

  private closeFile(file: FileTotals): void {
    const { role, rows, badLines } = file;
    // The parser was given the preamble's lines as blank ones.
    this.add("blankLines", -countLines(file.detection));
    checkStatedEdges(file);
    checkRemarks(file, this.settings);
    const { hasInt64Ids = false, declaredNodes } = file.detection;
    if (hasInt64Ids || rows > 0 || declaredNodes) this.hasInt64Ids = hasInt64Ids && this.hasInt64Ids !== false;
    if (role !== "edges") return;
    checkBadLines(file, false);
    if (badLines > 0) this.firstWithBadLines ??= file;
    this.goodRows += rows - badLines;
  }

  private judgeBadLines(
    { role, detection }: FileTotals,
    { badLines, badSamples }: BlockReport,
    placeOf: (line: number) => LinePlace,
  ): void {
    if (badLines.length === 0) return;
    if (role === "plain" || role === "exclude") {
      const remedy = role === "plain" ? "The file is damaged." : "Fix the line.";
      throw new InputError(faultOf(placeOf(badLines[0]), badSamples[0], remedy));
    }
    const before = this.totals.skipped.badLines ?? 0;
    const left = this.settings.maxBadLines - before;
    for (const sample of badSamples.slice(0, Math.max(0, Math.min(left, SHOWN_BAD_LINES - before)))) {
      this.log.notice(`skipped ${describeFault(faultOf(placeOf(sample.line), { ...sample, remedy: undefined }))}`);
    }
    if (badLines.length <= left) return;
    const [place, remedy] = [placeOf(badLines[left]), describeAllowance(this.settings.maxBadLines, detection)];
    throw new InputError(
      badSamples[left] ? faultOf(place, badSamples[left], remedy) : { ...place, cause: "another bad line", remedy },
    );
  }

  private add(skip: string, count: number): void {
    this.totals.skipped[skip] = (this.totals.skipped[skip] ?? 0) + count;
  }

  private isNew(text: string): boolean {
    return this.said.size < this.said.add(text).size;
  }
}

function countLines({ preamble }: FileCounts["detection"]): number {
  return preamble.reduce((sum: number, { text }): number => sum + text.split(/\r\n?|\n/).length, 0);
}
