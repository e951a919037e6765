// Adds up what the mappers found in input that they read in place.

import { CcfError, describeFault, Exit, InputError } from "../../lib/base/errors";
import { countOf, escapeControls, formatCount, quote } from "../../lib/base/text";
import { FindingsSum } from "../../lib/formats/common/findings";
import { type ParserSetup, type Remark, SKIPS } from "../../lib/formats/common/report";
import { keyOfSuspect } from "../../lib/formats/rules/hazards";
import type { Counters } from "../../lib/task/counters";
import { SplitCounter, type SplitNote } from "../../lib/task/split";
import type { Log } from "../base/log";
import type { RawInput } from "../runners/runner";
import type { InputSettings } from "./detect/evidence";
import { isNumber } from "./detect/sample";
import { nameOf } from "./files";
import { refuseHazards } from "./hazards";
import { refuseLineBreak } from "./in-place";
import type { Inspection } from "./inspect";
import { checkExclusions, faultOf, LINE_LIMIT, logRemark, logSkipped, type ReadTotals } from "./messages";
import { checkBadLines, checkRemarks, checkStatedEdges, type FileCounts } from "./whole-file";

const SHOWN_SAMPLES = 5;

export interface SplitReports {
  counters: Counters;
  readNotes: () => Promise<object[]>;
  /** The first file of each table that the mappers read. */
  firsts: Inspection[];
  raw: RawInput;
  /** What the driver itself has read, and has logged. */
  ofRest: ReadTotals | undefined;
  setup: ParserSetup;
  /** False if earlier runs have read some of the edges. */
  isWhole: boolean;
}

function placeOf({ file, offset = 0, line }: SplitNote): string {
  if (offset === 0) return `${escapeControls(file)}${line === undefined ? "" : `:${line}`}`;
  const where = line === undefined ? "in" : `line ${formatCount(line)} of`;
  return `${escapeControls(file)} (${where} the split from byte ${formatCount(offset)})`;
}

export async function sumSplitReports(reports: SplitReports, settings: InputSettings, log: Log): Promise<ReadTotals> {
  const { counters, firsts, raw, ofRest } = reports;
  const first: Inspection | undefined = firsts[0];
  const { maxBadLines } = settings;
  const earlier = ofRest?.skipped ?? {};
  const totals: ReadTotals = { edges: counters[SplitCounter.edges] ?? 0, skipped: {} };
  for (const skip of SKIPS)
    if (counters[SplitCounter.skipped(skip)]) totals.skipped[skip] = counters[SplitCounter.skipped(skip)];
  const notes = counters[SplitCounter.notes]
    ? ((await reports.readNotes()) as SplitNote[]).filter((note) => note.input)
    : [];
  notes.sort(
    (a: SplitNote, b: SplitNote): number =>
      Number(a.file > b.file) - Number(a.file < b.file) || (a.offset ?? 0) - (b.offset ?? 0),
  );

  if (counters[SplitCounter.refusals]) refuse(notes);
  if (raw.whole && (counters[SplitCounter.wholeBytes] ?? 0) !== raw.bytes) {
    const sizes = `${formatCount(counters[SplitCounter.wholeBytes] ?? 0)} bytes of ${formatCount(raw.bytes)}`;
    throw new CcfError(
      Exit.failed,
      `the mappers were handed ${sizes}, so a file changed while it was read. Run again.`,
    );
  }
  const badLines = (totals.skipped.badLines ?? 0) + (earlier.badLines ?? 0);
  const samples = notes.filter((note: SplitNote): boolean => note.input === "badLine").slice(0, SHOWN_SAMPLES);
  const described = samples.map((note: SplitNote): string =>
    describeFault(faultOf({ file: placeOf(note) }, { cause: "", ...note })),
  );
  if (badLines > maxBadLines) {
    const summary = `the input has ${countOf(badLines, "bad line")}, and --max-bad-lines allows ${formatCount(maxBadLines)}.`;
    throw new CcfError(Exit.badInput, [summary, ...described, first?.detection.remedy ?? []].flat().join("\n  "));
  }
  const header = notes.find(({ input }: SplitNote): boolean => input === "otherHeader");
  if (header) {
    const cause = `the rows below the header ${quote(header.text)} would be read with the first file's columns`;
    const remedy = "Give --runner local, which reads each file on its own, or --no-header if no file has one.";
    throw new InputError({ file: placeOf(header), cause, remedy });
  }
  const [own = [], ...others] = firsts.map(({ detection: { unseenFields = [] } }) =>
    unseenFields.filter(({ slot, isOptional }): boolean => !isOptional && !counters[SplitCounter.found(slot)]),
  );
  const unseen = own.find(
    ({ name }) =>
      others.every((fields) => fields.some((field) => field.name === name)) && (ofRest?.unseen?.includes(name) ?? true),
  );
  if (unseen && reports.isWhole) throw new InputError(unseen.fault, Exit.usage);
  const sum = new FindingsSum(keyOfSuspect);
  for (const note of notes) if (note.findings) sum.add(note.findings, () => ({ file: placeOf(note) }));
  if (ofRest?.findings) sum.add(ofRest.findings);
  refuseHazards(sum.toFindings(), settings);
  for (const text of described) log.notice(`skipped ${text}`);
  const remarks = listRemarks(notes);
  for (const [remark, { place, text }] of remarks) logRemark(log, remark, place, text);
  if (first) checkCounts({ ...countRows(first, totals), remarks }, reports, totals, settings);
  logSkipped(log, totals);
  for (const [skip, count] of Object.entries(earlier)) totals.skipped[skip] = (totals.skipped[skip] ?? 0) + count;
  totals.edges += ofRest?.edges ?? 0;
  if (first?.detection.hasInt64Ids && !counters[SplitCounter.otherIds] && (!ofRest || ofRest.hasInt64Ids))
    totals.hasInt64Ids = true;
  // The driver gives declared nodes, and does not count those that it leaves out.
  if (reports.isWhole && !first?.detection.declaredNodes) checkExclusions(log, reports.setup, totals);
  return totals;
}

/** The first case of each remark. Only a file with both decimal marks is at fault, so they are taken from such a one. */
function listRemarks(notes: SplitNote[]): FileCounts["remarks"] {
  const withPoints = new Set(notes.filter(({ input }) => input === "decimalPoint").map(({ file }) => file));
  const mixed = notes.find(({ input, file }): boolean => input === "decimalComma" && withPoints.has(file))?.file;
  const remarks: FileCounts["remarks"] = new Map();
  for (const note of notes.toReversed()) {
    const { input, file, text } = note;
    const isMark = input === "decimalPoint" || input === "decimalComma";
    if (input === "badLine" || input === "findings" || (isMark && file !== mixed)) continue;
    remarks.set(input as Remark, { place: { file: placeOf(note) }, text });
  }
  return remarks;
}

function refuse(notes: SplitNote[]): never {
  const refusal = notes.find(({ input }: SplitNote): boolean => input === "refusal");
  if (refusal) throw new InputError({ file: placeOf(refusal), cause: refusal.cause ?? "", remedy: refusal.remedy });
  const note = notes.find(({ input }: SplitNote): boolean => input === "unclosed" || input === "longLine");
  if (note?.input === "unclosed") refuseLineBreak(placeOf(note), note.text);
  const cause = note ? `${placeOf(note)}: a line is longer than ${LINE_LIMIT}` : "a line cannot be read in place";
  throw new CcfError(Exit.badInput, `${cause}. Check that the file has line breaks.`);
}

/** Where cells were null or excluded, the number of rows is known only roughly. */
function countRows({ path, detection }: Inspection, totals: ReadTotals): Omit<FileCounts, "remarks"> {
  const { badLines = 0, lowScores = 0, highScores = 0, missingScores = 0, nulls = 0, excluded = 0 } = totals.skipped;
  const rows = totals.edges + badLines + lowScores + highScores + missingScores + nulls + excluded;
  return { name: nameOf(path), detection, rows, badLines };
}

function checkCounts(
  counts: FileCounts,
  { firsts: [first], raw, isWhole, ofRest }: SplitReports,
  { skipped }: ReadTotals,
  settings: InputSettings,
): void {
  const fileCount = raw.files.length;
  const { preamble } = counts.detection;
  const kind = first.detection.layout.kind;
  const header = preamble.at(-1);
  const isRepeated = (skipped.headers ?? 0) > fileCount * preamble.length;
  if (kind !== "numbered" && header?.cells.every(isNumber) && isRepeated) {
    const cause = `some rows equal the header, ${quote(header.text)}, and a mapper cannot tell them from it`;
    throw new InputError({
      file: counts.name,
      cause,
      remedy: "Give the columns names, or read it with --runner local.",
    });
  }
  if (fileCount === 1 && !skipped.nulls && !skipped.excluded) checkStatedEdges(counts);
  checkRemarks(counts, settings);
  // A clique of one ID is a row that no counter shows.
  if (kind === "cliques") return;
  const isNothingRead = isWhole && !ofRest?.edges && counts.rows === counts.badLines;
  checkBadLines({ ...counts, name: fileCount === 1 ? counts.name : "the input" }, isNothingRead);
}
