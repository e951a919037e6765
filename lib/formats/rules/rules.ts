// The one set of rules that turns columns into links, for every format, command and mapper. Each rule is a file of this
// folder, and takes a whole column at a time. `prepare` and `link` say in which order they apply.
import { COLON, COMMA } from "../../base/bytes";
import type { PairBatch } from "../../ids/pair-batch";
import { getKernel, type Kernel } from "../../kernels/kernel";
import { STATE, TEXT } from "../../kernels/layout";
import { type Column, lengthOf, rowOf } from "../columns/column";
import type { Rows, RowTaker, Traits } from "../columns/rows";
import type { FileTable } from "../common/linking";
import { addSkipped, createReport, type ParserSetup } from "../common/report";
import { CellJudge, type JudgedColumn } from "./cells";
import { Exclusions } from "./exclusions";
import { HazardFinder } from "./hazards";
import { checkIds } from "./ids";
import { listSources, type WrittenSource } from "./keys";
import { addKinds } from "./kinds";
import { linkIds } from "./link-ids";
import { RecordLinker } from "./link-records";
import { Links, type Trace, traceScores } from "./links";
import { RecordRules } from "./records";
import { ScoreRule } from "./scores";

/** The rules that depend on the file. */
interface FileRules {
  traits: Traits;
  judge: CellJudge;
  hazards: HazardFinder;
}

/** Rows whose bad ones have been rejected. */
interface Prepared {
  /** The columns of IDs and of keys' values as they were written, and those of IDs as they link. */
  cells: JudgedColumn[];
  nodes: Column[];
  scores: Float64Array | undefined;
  /** Only for records. */
  sources: WrittenSource[] | undefined;
}

export interface Tracing {
  trace?: Trace;
  /** Whether the trace is told how each key's value was written, which is slow. */
  showsValues?: boolean;
}

export class Rules implements RowTaker {
  readonly kernel: Kernel = getKernel();
  /** Of the file whose rows come next. */
  table: FileTable | undefined;
  private readonly scoreRule: ScoreRule;
  private readonly exclusions: Exclusions | undefined;
  private readonly links: Links;
  private recordRules: RecordRules | undefined;
  private ofFile: FileRules | undefined;

  constructor(
    private readonly setup: ParserSetup,
    batch: PairBatch,
    { trace, showsValues = false }: Tracing = {},
  ) {
    const { kernel } = this;
    this.scoreRule = new ScoreRule(kernel, setup, trace !== undefined);
    this.exclusions = setup.excluded && new Exclusions(kernel, setup.excluded.memory, setup.excludedTags);
    this.links = new Links(kernel, batch, batch.scores ? traceScores(batch.scores) : trace, showsValues);
  }

  check(rows: Rows): void {
    this.prepare(rows);
  }

  link(rows: Rows): void {
    const { links, scoreRule } = this;
    const { report, traits } = rows.origin;
    const { cells, nodes, scores, sources } = this.prepare(rows);
    let isEveryCellANode = rows.dropped === undefined;
    for (const [slot, column] of cells.entries()) {
      const hasNulls = column.odd.length > 0 && countNulls(rows, column);
      const hasExcluded = traits.source !== "plain" && !sources && this.exclusions?.apply(rows, nodes[slot]);
      isEveryCellANode &&= !hasNulls && !hasExcluded && column.count === rows.count;
    }
    if (sources) this.recordRules ??= new RecordRules(this.kernel, this.exclusions);
    const values =
      sources && this.recordRules?.apply(rows, { ids: cells[0], nodes: nodes[0], table: this.table }, sources);
    const linked = values?.filter(({ onlyFor }): boolean => onlyFor === undefined);
    const { hazards } = this.rulesFor(traits);
    hazards.find(rows, cells, nodes);
    if (linked) hazards.findInValues(rows, linked);
    scoreRule.open(scores);
    links.open(rows, scores);
    if (linked) report.edges += new RecordLinker(rows, linked, links).link(nodes[0], scoreRule);
    else if (isEveryCellANode && nodes.length === 2 && scores === undefined) {
      links.addColumns(nodes[0], nodes[1]);
      report.edges += rows.count;
    } else report.edges += linkIds(rows, nodes, scoreRule, links);
    links.flush();
    scoreRule.report(report);
    if (values === undefined || values.length === linked?.length) return;
    // The values that link nothing leave as pairs too, but they are no edges, and their rows have been counted.
    new RecordLinker(rows, values.slice(linked?.length), links).link(nodes[0], scoreRule);
    links.flush();
    scoreRule.report(createReport());
  }

  private prepare(rows: Rows): Prepared {
    const { traits } = rows.origin;
    const { idSlots, keys } = traits.linking;
    const kinds = keys && this.table?.kind !== undefined ? [this.table.kind] : traits.linking.kinds;
    const { judge } = this.rulesFor(traits);
    const watch = judge.watch.place();
    const isInKey = (slot: number): boolean => keys?.some(({ slots }) => slots.includes(slot)) ?? false;
    const judged = rows.columns.map((column, slot) =>
      judge.judge(column, watch, slot < idSlots ? COMMA : kinds?.includes(slot) ? COLON : 0, isInKey(slot)),
    );
    const cells = judged.filter((_, slot: number): boolean => slot < idSlots || isInKey(slot));
    for (const column of judged.slice(0, idSlots)) checkIds(rows, column, this.setup.linking);
    const scores =
      rows.scores instanceof Float64Array ? rows.scores : rows.scores && this.scoreRule.read(rows, rows.scores);
    const nodes = kinds?.map((kind, slot) =>
      addKinds(rows, cells[slot], typeof kind === "string" ? kind : judged[kind]),
    );
    const sources = keys && listSources(rows, judged, (pieces) => judge.judge(pieces, watch, 0, true));
    return { cells, nodes: nodes ?? cells, scores, sources };
  }

  private rulesFor(traits: Traits): FileRules {
    if (this.ofFile?.traits === traits) return this.ofFile;
    const { kernel, setup } = this;
    const judge = new CellJudge(kernel, traits, setup.nulls);
    this.ofFile = { traits, judge, hazards: new HazardFinder(kernel, judge.watch, traits, setup) };
    return this.ofFile;
  }
}

/** Counts the cells of good rows that have no value. Returns whether any cell has none. */
function countNulls(rows: Rows, column: JudgedColumn): boolean {
  const { kernel, report, traits } = rows.origin;
  const { words } = kernel;
  const { odd } = column;
  let hasAny = false;
  let count = 0;
  for (let i = 0; i < odd.length; i++) {
    if (words[odd[i] + STATE] >= TEXT) continue;
    hasAny = true;
    if (traits.hasGaps && lengthOf(kernel, odd[i]) === 0) continue;
    if (rows.dropped === undefined || !rows.isDropped(rowOf(column, odd[i]))) count++;
  }
  addSkipped(report, "nulls", count);
  return hasAny;
}
