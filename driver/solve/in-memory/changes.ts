// The step `changes` without its shuffle, for labels that the table holds: the earlier rows are looked up there, and the
// nodes that none of them names are new.
import { sharedWords } from "../../../lib/base/bytes";
import type { Block, Stage } from "../../../lib/blocks/block";
import { Channel } from "../../../lib/blocks/channel";
import { Excerpt } from "../../../lib/blocks/excerpt";
import { type Kind, skipRecord } from "../../../lib/blocks/kinds";
import { Change, ChangeWriter } from "../../../lib/features/changes";
import { ABSENT } from "../../../lib/graph/dictionary";
import type { NodeTable } from "../../../lib/graph/node-table";
import { BLANK, Id } from "../../../lib/ids/id";
import { BATCH_PAIRS, FULL_WORDS, PairBatch } from "../../../lib/ids/pair-batch";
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
  private readonly stayed: Excerpt;
  /** The nodes of the rows in hand, where those rows start in their block, and the nodes' labels. */
  private readonly nodes: PairBatch = new PairBatch((): void => {});
  private readonly starts: Int32Array = new Int32Array(2 * BATCH_PAIRS + 1);
  private readonly labels: Int32Array = new Int32Array(2 * BATCH_PAIRS);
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
    this.table = host.memberOf<TableThread>(shared.table).table;
    this.out = new ChangeWriter(open, shared.hasEntities);
    this.stayed = new Excerpt(Change.stayed, next);
    this.stage = { wants: (): boolean => true, take: (block) => this.take(block), flush(): void {} };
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

  private take(block: Block): void {
    const { nodes, starts, node } = this;
    const { kind } = block;
    const words = block.words();
    for (let at = 0; at < words.length; nodes.clear()) {
      while (at < words.length && nodes.refCount < nodes.refs.length && nodes.wordCount < FULL_WORDS) {
        starts[nodes.refCount] = at;
        node.set(words, at).addTo(nodes);
        at = skipRecord(kind, words, at);
      }
      starts[nodes.refCount] = at;
      this.findLabels();
      this.compare(words, kind === Change.beforeWithEntity);
    }
    this.stayed.send(words);
  }

  private findLabels(): void {
    const { table, nodes, labels } = this;
    const { refs, refCount } = nodes;
    table.find(nodes);
    this.markSeen();
    for (let i = 0; i < refCount; i++) labels[i] = refs[i] === ABSENT ? ABSENT : table.forest.rootOf(refs[i]);
    table.records.prefetch(labels, refCount);
  }

  private compare(words: Int32Array, hasEntity: boolean): void {
    const { starts, labels, out, node, before } = this;
    const { records } = this.table;
    for (let i = 0; i < this.nodes.refCount; i++) {
      node.set(words, starts[i]);
      before.set(words, node.at + node.length);
      const after = labels[i] === ABSENT ? BLANK : records.load(labels[i], this.after);
      if (!before.equals(after))
        out.move(node, before, after, hasEntity ? this.entity.set(words, before.at + before.length) : BLANK);
      else if (hasEntity) this.stayed.add(words, starts[i], starts[i + 1]);
      else out.keep(node, before, BLANK);
    }
  }

  /** Rows often come in the order of their nodes, so that one atomic step serves many. */
  private markSeen(): void {
    const { refs: nodes, refCount } = this.nodes;
    for (let i = 0; i < refCount; ) {
      const word = nodes[i] >> 5;
      let bits = 0;
      for (; i < refCount && nodes[i] >> 5 === word; i++) bits |= 1 << nodes[i];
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
