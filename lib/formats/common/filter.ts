// The one filter for nulls, exclusions and scores. A format's parser gives it valid IDs, and it fills the batch.

import { PADDING, viewOf } from "../../base/bytes";
import { levelOf } from "../../ids/levels";
import { MAX_ID_BYTES } from "../../ids/order";
import type { PairBatch } from "../../ids/pair-batch";
import { isWestern, needsFallback, parseScore, trimText } from "../text/ids";
import { type Encoding, toBytes } from "../text/layout";
import { DEFAULT_NULLS, findDamage, isMissingScore, listSuspectNulls } from "./ids";
import { type BadLine, type BlockReport, createReport, type ParserSetup, type Remark, type Skip } from "./report";
import { TokenFilter } from "./token-filter";

const KEPT_SAMPLES = 100;

/** Is told of each pair just before it ends: its line, from 0 at the block's start; its score or NaN; and its slot. */
export type Trace = (line: number, score: number, slot?: number) => void;

/** Gives each of a batch's pairs its level. */
function traceLevels(batch: PairBatch, thresholds: number[]): Trace {
  batch.levels ??= new Uint8Array(batch.refs.length >> 1);
  const { levels } = batch;
  return (_, score): void => {
    levels[(batch.refCount >> 1) - 1] = levelOf(score, thresholds);
  };
}

export class PairFilter {
  /** The parser sets these for each block and row. */
  report: BlockReport = createReport();
  line = 0;
  readonly nulls: Set<string>;
  /** Finds the IDs that may be excluded, if any are. */
  readonly excludedTokens: TokenFilter | undefined;
  readonly trace: Trace | undefined;
  private readonly minScore: number;
  private readonly maxScore: number;
  private readonly suspects: Set<string>;
  private readonly excluded: Set<string>;
  private readonly scratch: Buffer = Buffer.alloc(MAX_ID_BYTES + PADDING);
  private readonly scratchView: DataView = viewOf(this.scratch);

  constructor(
    readonly setup: ParserSetup,
    readonly batch: PairBatch,
    trace?: Trace,
  ) {
    this.trace = setup.thresholds ? traceLevels(batch, setup.thresholds) : trace;
    this.minScore = setup.minScore ?? Number.NEGATIVE_INFINITY;
    this.maxScore = setup.maxScore ?? Number.POSITIVE_INFINITY;
    this.nulls = new Set(setup.nulls ?? DEFAULT_NULLS);
    this.suspects = new Set(listSuspectNulls(setup.nulls));
    this.excluded = new Set(setup.excluded);
    this.excludedTokens = setup.excluded.length > 0 ? new TokenFilter(setup.excluded) : undefined;
  }

  /** An ID that `isVerbatim` is null only if `--null` says so. */
  isNull(id: string, isVerbatim = false): boolean {
    return this.nulls.has(id) && (!isVerbatim || this.setup.nulls !== undefined || id === "");
  }

  /** Whether an ID gets a row. `node` is the ID with its kind. */
  admit(id: string, isVerbatim = false, node: string = id): boolean {
    if (this.isNull(id, isVerbatim)) this.skip("nulls");
    else if (this.excluded.has(node)) this.skip("excluded");
    else {
      const remark = findDamage(id) ?? (this.suspects.has(id) ? "nullLike" : undefined);
      if (remark && !isVerbatim) this.remark(remark, id);
      return true;
    }
    return false;
  }

  /** Whether a row of this score links; if not, it is counted. A missing score is NaN. */
  passes(score: number | undefined): boolean {
    if (score === undefined) return true;
    if (Number.isNaN(score)) this.skip("missingScores");
    else if (score < this.minScore) this.skip("lowScores");
    else if (score > this.maxScore) this.skip("highScores");
    else return true;
    return false;
  }

  /** A row's admitted IDs link if there are two and its score passes; otherwise each is a node. */
  addRow(ids: string[], score: number | undefined): void {
    if (ids.length === 2 && this.passes(score)) this.addEdge(ids[0], ids[1], score);
    else for (const id of ids) this.addPair(id, id, score);
  }

  addEdge(a: string, b: string, score?: number): void {
    this.addPair(a, b, score);
    this.report.edges++;
  }

  /** Nodes `from` to `to`, both included. With kinds, `sides` says how many each has. */
  addDeclared(from: number, to: number, sides?: number[]): void {
    if (!sides) this.addIntegers(from, to);
    for (const [side, count] of sides?.entries() ?? []) {
      for (let number = from; number <= Math.min(to, count); number++) {
        const node = `${this.setup.linking?.kinds?.[side]}:${number}`;
        if (this.admit(node)) this.addPair(node, node);
      }
    }
  }

  private addIntegers(from: number, to: number): void {
    const { batch, excluded } = this;
    for (let node = from; node <= to; node++) {
      if (excluded.size > 0 && excluded.has(String(node))) {
        this.skip("excluded");
        continue;
      }
      batch.refs[batch.refCount++] = node;
      batch.refs[batch.refCount++] = node;
      this.trace?.(0, Number.NaN);
      batch.endPair();
    }
  }

  skip(what: Skip, count = 1): undefined {
    this.report.skipped[what] = (this.report.skipped[what] ?? 0) + count;
  }

  /** Counts the row in hand as a bad line. Only the first few are described. */
  reject(describe: () => Omit<BadLine, "line">): void {
    const { report, line } = this;
    this.skip("badLines");
    report.badLines.push(line);
    if (report.badSamples.length < KEPT_SAMPLES) report.badSamples.push({ ...describe(), line });
  }

  /** A score that is text: NaN if it is missing, and undefined if it is no number. */
  readScore(cell: string): number | undefined {
    const text = trimText(cell);
    if (isMissingScore(text) || this.nulls.has(text)) return Number.NaN;
    const score = parseScore(text);
    return Number.isNaN(score) ? undefined : score;
  }

  /** Notes an ID that was decoded from `cell` by the guess of Windows-1252. */
  remarkOnEncoding(id: string, cell: string, { kind }: Encoding): void {
    if (kind !== "guess" || !needsFallback(cell)) return;
    const text = toBytes(id).toString();
    this.remark(isWestern(text) ? "windows1252" : "notWestern", text);
  }

  remark(what: Remark, text: string): void {
    this.report.remarks[what] ??= { line: this.line, text };
  }

  private addPair(a: string, b: string, score: number = Number.NaN): void {
    const { batch, scratch, scratchView } = this;
    batch.add(scratchView, 0, scratch.write(a, "latin1"));
    batch.add(scratchView, 0, scratch.write(b, "latin1"));
    this.trace?.(this.line, score);
    batch.endPair();
  }
}
