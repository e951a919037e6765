// The step `changes` without its shuffle, for labels that the table holds: the earlier rows are looked up there, and the
// nodes that none of them names are new.
import { sharedWords } from "../../../lib/base/bytes";
import type { Block, Stage } from "../../../lib/blocks/block";
import { Channel } from "../../../lib/blocks/channel";
import { createFields, type Kind, readRecord } from "../../../lib/blocks/kinds";
import { takePairs } from "../../../lib/blocks/pairs";
import { Change, ChangeWriter } from "../../../lib/features/changes";
import { ABSENT } from "../../../lib/graph/dictionary";
import type { NodeTable } from "../../../lib/graph/node-table";
import { addPair, BLANK, Id } from "../../../lib/ids/id";
import { BATCH_PAIRS, PairBatch } from "../../../lib/ids/pair-batch";
import type { Counters } from "../../../lib/task/counters";
import type { Host } from "../../threads/host";
import type { Team } from "../../threads/pool";
import type { Intake } from "../steps/source-thread";
import type { Feed, Listing } from "../steps/sources";
import { chunksOf, type TableThread } from "./table-thread";

interface SharedChanges {
  /** The teams that hold the table, and that take the output. */
  table: number;
  intake: number;
  /** A bit for each node that had a label before. */
  seen: Int32Array;
  hasEntities: boolean;
}

export class ChangeThread implements Intake {
  static readonly kind: string = "changes";
  readonly stage: Stage;
  private readonly table: NodeTable;
  private readonly out: ChangeWriter;
  private readonly channels: Channel[] = [];
  private readonly rows: PairBatch = new PairBatch((full) => this.compare(full));
  /** The refs of the batch in hand, since a look-up overwrites them. */
  private readonly refs: Int32Array = new Int32Array(2 * BATCH_PAIRS);
  private readonly nodes: Int32Array = new Int32Array(2 * BATCH_PAIRS);
  /** While rows with entities are compared: their block, and where in it each entity of the batch lies. */
  private block: Int32Array | undefined;
  private readonly entities: Int32Array = new Int32Array(BATCH_PAIRS);
  private readonly fields: Id[] = createFields();
  private readonly node: Id = new Id();
  private readonly before: Id = new Id();
  private readonly after: Id = new Id();
  private readonly entity: Id = new Id();

  constructor(
    host: Host,
    private readonly shared: SharedChanges,
  ) {
    const { stage: next } = host.memberOf<Intake>(shared.intake);
    const open = (kind: Kind): Channel => this.channels[this.channels.push(new Channel(kind, next)) - 1];
    const pairs = takePairs([Change.before], this.rows);
    this.table = host.memberOf<TableThread>(shared.table).table;
    this.out = new ChangeWriter(open, shared.hasEntities);
    this.stage = {
      ...pairs,
      wants: (): boolean => true,
      take: (block) => (block.kind === Change.beforeWithEntity ? this.takeWithEntities(block) : pairs.take(block)),
    };
  }

  /** Once all earlier rows have been compared. */
  listAdded(task: number): void {
    const { table, out, node, after } = this;
    const { seen } = this.shared;
    const { records } = table;
    const isNew = (number: number): boolean => (seen[number >> 5] & (1 << number)) === 0;
    for (const chunk of chunksOf(task, table.chunkCount)) {
      const { nodes, labels, count } = table.listIf(chunk, isNew);
      for (let i = 0; i < count; i++)
        out.move(records.load(nodes[i], node), BLANK, records.load(labels[i], after), BLANK);
    }
  }

  end(): Counters {
    const counters: Counters = {};
    for (const channel of this.channels) channel.flush();
    this.out.report((name, amount) => Object.assign(counters, { [name]: amount }));
    return counters;
  }

  private takeWithEntities(block: Block): void {
    const { rows, fields, entities } = this;
    const words = block.words();
    this.block = words;
    for (let at = 0; at < words.length; addPair(rows, fields[0], fields[1])) {
      at = readRecord(block.kind, words, at, fields);
      entities[rows.refCount >> 1] = fields[2].at;
    }
    rows.flush();
    this.block = undefined;
  }

  private compare(rows: PairBatch): void {
    const { table, refs, nodes, out, block, node, before } = this;
    const { hasEntities } = this.shared;
    refs.set(rows.refs);
    table.find(rows);
    nodes.set(rows.refs);
    rows.refs.set(refs);
    this.markSeen(rows.refCount);
    for (let i = 0; i < rows.refCount; i += 2) {
      const label = nodes[i] === ABSENT ? ABSENT : table.forest.rootOf(nodes[i]);
      const stays = label !== ABSENT && label === nodes[i + 1];
      if (stays && !hasEntities) continue;
      const entity = block ? this.entity.set(block, this.entities[i >> 1]) : BLANK;
      node.setRef(rows, i);
      before.setRef(rows, i + 1);
      if (stays) out.keep(node, before, entity);
      else out.move(node, before, label === ABSENT ? BLANK : table.records.load(label, this.after), entity);
    }
  }

  /** Rows often come in the order of their nodes, so that one atomic step serves many. */
  private markSeen(refCount: number): void {
    const { nodes } = this;
    for (let i = 0; i < refCount; ) {
      const word = nodes[i] >> 5;
      let bits = 0;
      for (; i < refCount && nodes[i] >> 5 === word; i += 2) bits |= 1 << nodes[i];
      if (word >= 0) Atomics.or(this.shared.seen, word, bits);
    }
  }
}

/** Gives the changes to `intake`, and returns each thread's counters. `labels` must be those of the table. */
export async function lookUpChanges(
  { place, threads }: Listing,
  earlier: Feed,
  intake: Team<Intake>,
  hasEntities: boolean,
): Promise<Counters[]> {
  const { pool } = intake;
  const step = "finding changes";
  const { team: table, nodeTasks } = place as Extract<Listing["place"], { at: "labelling" }>;
  const seen = sharedWords((pool.host.memberOf<TableThread>(table).table.nodesEnd >> 5) + 1);
  const team = pool.open(ChangeThread, { table, intake: intake.number, seen, hasEntities }, threads);
  await earlier.giveTo(team, step);
  await team.forEach({ step, count: nodeTasks }, "listAdded");
  const counters = await team.each("end");
  team.close();
  return counters;
}
