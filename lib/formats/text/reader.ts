// Turns blocks of delimited text into columns. A kernel cuts the cells, and lists the records that may be no rows.
import type { Kernel } from "../../kernels/kernel";
import { CELL_WORDS, COUNT, FILLED, LINE, RECORD_WORDS, STATE, TEXT } from "../../kernels/layout";
import { findThirdCell } from "../../rows/entity-cell";
import { type Column, firstCellOf, MOST_CELLS, setAbsent, setText, textOf } from "../columns/column";
import { decodeColumn } from "../columns/decode";
import { type Origin, Rows, type RowTaker, type Traits } from "../columns/rows";
import type { FormatReader, InputBlock } from "../common/format";
import { linkingOf, ONE_ID, TWO_ENDS } from "../common/linking";
import { addSkipped, type BlockReport, type ParserSetup } from "../common/report";
import { isClean } from "./ids";
import { ENTITY_LAYOUT, type Layout } from "./layout";
import { LineJudge } from "./lines";
import { type Cut, RecordCutter } from "./records";

function describeTraits(layout: Layout, { linking }: ParserSetup): Traits {
  const { kind, encoding, isVerbatim, isPrinted } = layout;
  if (kind === "plain") return { linking: TWO_ENDS, source: "plain", isText: false };
  return {
    linking: kind === "list" ? ONE_ID : kind === "cliques" ? linkingOf({ kind, columns: [0] }) : (linking ?? TWO_ENDS),
    source: isVerbatim ? "output" : "input",
    isText: encoding.kind !== "bytes" && encoding.kind !== "formulas",
    display: isPrinted ? "printed" : "sheet",
    isNumbered: kind === "numbered",
    isList: kind === "list",
    hasGaps: kind === "cliques",
    suspects: layout.suspects,
  };
}

export class TextReader implements FormatReader {
  private readonly kernel: Kernel;
  private readonly traits: Traits;
  private readonly lines: LineJudge;
  private withEntities: TextReader | undefined;

  /** With `hasSingleLines`, lines come one by one, as Hadoop cuts them, so a quote must close on its line. */
  constructor(
    private readonly layout: Layout,
    private readonly setup: ParserSetup,
    private readonly rules: RowTaker,
    private readonly hasSingleLines: boolean,
  ) {
    this.kernel = rules.kernel;
    this.traits = describeTraits(layout, setup);
    this.lines = new LineJudge(this.kernel, layout, setup);
  }

  read(bytes: Buffer, block: InputBlock<unknown>, report: BlockReport): void {
    const { kernel, layout, lines } = this;
    if (layout.kind === "plain" && layout !== ENTITY_LAYOUT && findThirdCell(bytes) !== undefined) {
      this.withEntities ??= new TextReader(ENTITY_LAYOUT, this.setup, this.rules, this.hasSingleLines);
      this.withEntities.read(bytes, block, report);
      return;
    }
    const unused = layout.suspects?.columns ?? [];
    const cutter = new RecordCutter(kernel, bytes, layout, {
      columns: lines.keptColumns,
      wanted: layout.columns.length + Number(layout.scoreColumn !== undefined) + unused.length,
      minCells: Math.max(layout.minCells, ...unused.map(({ index }): number => index + 1)),
      maxCells: layout.maxCells,
      prefixes: layout.prefixes,
      skipsEmptyLines: layout.kind !== "plain",
      spansLines: !this.hasSingleLines,
    });
    // The copy is in this core's cache.
    const copy = kernel.bytes.subarray(cutter.start, cutter.end);
    const needsDecoding = !isClean(copy, layout.encoding);
    lines.beginBlock(cutter, report, { startsFile: block.startsFile === true, holdsNul: copy.includes(0) });
    while (cutter.at < cutter.end) kernel.withScratch((): void => this.readSome(cutter, report, needsDecoding));
    report.lines = cutter.line;
  }

  private readSome(cutter: RecordCutter, report: BlockReport, needsDecoding: boolean): void {
    const { kernel, layout, lines, rules } = this;
    const { words } = kernel;
    const { line } = cutter;
    const cut = lines.cutSome();
    const recordOf = (row: number): number => cut.firstRecord + RECORD_WORDS * row;
    const origin: Origin = {
      kernel,
      report,
      traits: this.traits,
      joiner: layout.separator,
      lineOf: (row: number): number => words[recordOf(row) + LINE],
      mayShow: (row: number): boolean => lines.mayShow(cut, row),
      blame: (row, fault) => (lines.dropFooter(cut, row) ? undefined : fault),
    };
    const slots = this.traits.linking.columns.length;
    const scores = layout.scoreColumn === undefined ? undefined : cut.columns[slots];
    const unused = cut.columns
      .slice(slots + Number(scores !== undefined))
      .slice(0, layout.suspects?.columns.length ?? 0);
    const rows = new Rows(origin, cut.count, cut.columns.slice(0, slots), scores, unused);
    const { rowLines, doubts } = lines.judge(cut, rows);
    addSkipped(report, "blankLines", cutter.line - line - rowLines);
    if (cut.count === 0) return;
    const last = cut.count - 1;
    const isLong = layout.kind === "cliques" && !rows.isDropped(last) && this.isCutShort(cut, last);
    if (isLong) rows.drop(last);
    this.prepare(rows, needsDecoding, layout.skippedColumns);
    rules.link(rows);
    const isLongGood =
      isLong && this.linkLong(cutter, recordOf(last), { ...origin, ...shift(origin, last) }, needsDecoding);
    lines.remarkOn(doubts, rows, (row: number): boolean =>
      row === last && isLong ? isLongGood : !rows.isDropped(row),
    );
  }

  /** Whether a clique has more IDs than one list holds. The kernel then lists its record, and cuts none after it. */
  private isCutShort({ listed, firstRecord }: Cut, row: number): boolean {
    const { words } = this.kernel;
    const record = firstRecord + RECORD_WORDS * row;
    return listed.at(-1) === 4 * record && words[record + COUNT] > MOST_CELLS && words[record + FILLED] > MOST_CELLS;
  }

  private prepare(rows: Rows, needsDecoding: boolean, skipped: number[] = []): void {
    const { kernel, layout } = this;
    for (const column of needsDecoding ? rows.columns : []) decodeColumn(rows, column, layout.encoding, "an ID");
    for (const column of skipped) {
      for (let row = 0; row < rows.count; row++) {
        const cell = firstCellOf(rows.columns[0], row) + CELL_WORDS * column;
        if (cell < firstCellOf(rows.columns[0], row + 1)) setAbsent(kernel, cell);
      }
    }
  }

  /**
   * Links a clique in pieces, each of which starts with the clique's first node, so that its length takes no memory.
   * All are checked before any is linked, since a bad line links nothing. Returns whether the line is good.
   */
  private linkLong(cutter: RecordCutter, record: number, origin: Origin, needsDecoding: boolean): boolean {
    const { kernel, rules } = this;
    let isGood = true;
    for (const step of ["check", "link"] as const) {
      let firstNode: string | undefined;
      let skipped = this.layout.skippedColumns;
      cutter.forEachPiece(record, ({ first, count }: Column): void => {
        if (!isGood) return;
        const piece = new Rows(origin, 1, [{ first, count, rowStarts: Int32Array.of(0, count) }]);
        this.prepare(piece, needsDecoding, skipped);
        skipped = undefined;
        isGood = !piece.isDropped(0);
        const column = { first: first - CELL_WORDS, count: count + 1, rowStarts: Int32Array.of(0, count + 1) };
        if (firstNode === undefined) setAbsent(kernel, column.first);
        else setText(kernel, column.first, firstNode);
        const rows = new Rows(origin, 1, [column]);
        if (isGood) rules[step](rows);
        isGood &&= !rows.isDropped(0);
        for (let cell = first; firstNode === undefined && cell < first + CELL_WORDS * count; cell += CELL_WORDS)
          if (kernel.words[cell + STATE] >= TEXT) firstNode = textOf(kernel, cell);
      });
    }
    return isGood;
  }
}

/** What makes row 0 stand for another row of an origin. */
function shift({ lineOf }: Origin, row: number): Partial<Origin> {
  return { lineOf: (): number => lineOf(row), mayShow: undefined, blame: undefined };
}
