// One thread's part in reading some records, wherever they lie, and passing them through their map-only steps.
import { LF, viewOf } from "../../../lib/base/bytes";
import type { Stage } from "../../../lib/blocks/block";
import { Graph, type Kind } from "../../../lib/blocks/kinds";
import { openPairs } from "../../../lib/blocks/pairs";
import { type BlockInfo, type BlockReport, createParser, type ParserSetup } from "../../../lib/formats";
import type { PairBatch } from "../../../lib/ids/pair-batch";
import { LineReader, type LineTotals } from "../../../lib/steps/lines";
import { writeRows } from "../../../lib/steps/rows";
import { openMappers, type StepCall } from "../../../lib/steps/step";
import type { TaskSetup } from "../../../lib/steps/task";
import { blockOf } from "../../threads/block-slots";
import { type Host, type RowTarget, TO_CALLER } from "../../threads/host";
import { type Spooled, SpoolReader } from "./spooled";

/** A task reads this many blocks of a spool. */
export const BLOCKS_PER_TASK = 16;

/** A member of a team that takes records: a table, the solver on disk, or a step's mapper. */
export interface Intake {
  readonly stage: Stage;
  /** Whether it holds records for which it has no room, so that it should be given no more for now. */
  readonly isStalled?: boolean;
}

/** A member of a team that holds a labelling. */
export interface LabelLister {
  /** Adds one task's nodes, or values of keys, to a batch, each with its label. It yields often. */
  listLabels(task: number, areValues: boolean, batch: PairBatch): Generator<void>;
}

/** Where the records come from. */
export type Place =
  | { at: "input"; setup: ParserSetup; holds: Kind }
  | { at: "lines"; holds?: Kind }
  | { at: "spool"; spooled: Spooled }
  /** The tasks of the values follow those of the other nodes. */
  | { at: "labelling"; team: number; nodeTasks: number };

/** A block of the input, the length of some lines, or the number of a task. */
export type Piece = BlockInfo | number;

export interface SharedSource {
  place: Place;
  maps: StepCall[];
  setup: TaskSetup;
  /** The team whose members take the records. Without one, they are written as rows. */
  intake?: number;
}

interface PlaceReader {
  /** `bytes` are those of the piece's slot. It yields often, and returns the report on a block of the input. */
  read(piece: Piece, bytes: Uint8Array): Generator<void, BlockReport | undefined>;
  /** Passes on what is still held. */
  finish(): void;
  /** Of the lines that it has read. */
  totals?(): LineTotals;
}

function readInput({ setup, holds }: Extract<Place, { at: "input" }>, stage: Stage): PlaceReader {
  const { batch, flush } = openPairs(stage, holds);
  const parser = createParser(setup, batch);
  return {
    *read(piece, bytes): Generator<void, BlockReport> {
      const report = parser.parse(bytes, piece as BlockInfo);
      yield;
      return report;
    },
    finish: flush,
  };
}

function readLines({ holds }: Extract<Place, { at: "lines" }>, stage: Stage, { hasValues }: TaskSetup): PlaceReader {
  const reader = new LineReader(stage, { holds, hasValues });
  return {
    *read(length, slot): Generator<void, undefined> {
      const bytes = Buffer.from(slot.buffer, slot.byteOffset, slot.length);
      let stop = length as number;
      // The totals will tell of a last line that was cut off.
      if (bytes[stop - 1] !== LF) bytes[stop++] = LF;
      yield reader.read({ bytes, view: viewOf(bytes), start: 0, stop });
    },
    finish: () => reader.finish(),
    totals: () => reader.totals,
  };
}

function readSpool({ spooled }: Extract<Place, { at: "spool" }>, stage: Stage): PlaceReader {
  const reader = new SpoolReader(spooled);
  return {
    *read(task): Generator<void, undefined> {
      const start = BLOCKS_PER_TASK * (task as number);
      yield* reader.give(start, start + BLOCKS_PER_TASK, stage);
    },
    finish(): void {},
  };
}

function readLabelling(
  { team, nodeTasks }: Extract<Place, { at: "labelling" }>,
  stage: Stage,
  host: Host,
): PlaceReader {
  const [nodes, values] = [openPairs(stage, Graph.label), openPairs(stage, Graph.valueLabel)];
  return {
    *read(piece): Generator<void, undefined> {
      const task = piece as number;
      const areValues = task >= nodeTasks;
      if (!stage.wants(areValues ? Graph.valueLabel : Graph.label)) return;
      const { batch } = areValues ? values : nodes;
      yield* host.memberOf<LabelLister>(team).listLabels(areValues ? task - nodeTasks : task, areValues, batch);
    },
    finish(): void {
      nodes.flush();
      values.flush();
    },
  };
}

export class SourceThread {
  static readonly kind: string = "source";
  private readonly stage: Stage;
  private readonly reader: PlaceReader;
  private readonly intake: Intake;

  constructor(
    private readonly host: Host,
    { place, maps, setup, intake }: SharedSource,
  ) {
    this.intake = intake === undefined ? { stage: writeRows(host.rowsTo(TO_CALLER)) } : host.memberOf(intake);
    this.stage = openMappers(maps, this.intake.stage, { ...setup, count: (): void => {}, onProgress: (): void => {} });
    if (place.at === "input") this.reader = readInput(place, this.stage);
    else if (place.at === "lines") this.reader = readLines(place, this.stage, setup);
    else if (place.at === "spool") this.reader = readSpool(place, this.stage);
    else this.reader = readLabelling(place, this.stage, host);
  }

  read(slot: number, piece: Piece): { report?: BlockReport; isStalled?: boolean } {
    const reading = this.reader.read(piece, blockOf(this.host.slots, slot));
    let step = reading.next();
    while (!step.done) step = reading.next();
    return { report: step.value, isStalled: this.intake.isStalled };
  }

  /** Passes on all that the reader and the map-only steps still hold. */
  finish(): LineTotals | undefined {
    this.reader.finish();
    this.stage.flush();
    return this.reader.totals?.();
  }

  /** Writes the rows of one task of a spool or a labelling. */
  *write(task: number, target: RowTarget): Generator<void> {
    this.host.rowsTo(target);
    yield* this.reader.read(task, blockOf(this.host.slots, 0));
    this.finish();
  }
}
