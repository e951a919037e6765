// `--max-degree`: a node with too many distinct neighbours links nothing. One shuffle lists the hubs, and mappers that
// hold the list cut their edges. Under `--link-on` only a value can be a hub, and it is always an edge's second end.
import { MiB } from "../base/bytes";
import { eachRecord, type Stage } from "../blocks/block";
import { defineKinds, Graph, type Kind as RecordKind } from "../blocks/kinds";
import { takePairs } from "../blocks/pairs";
import { type CensusResult, KeyedCensus } from "../graph/census";
import { ABSENT } from "../graph/dictionary";
import { IdMap } from "../graph/id-map";
import { addPair, BLANK, Id } from "../ids/id";
import { BATCH_PAIRS, PairBatch } from "../ids/pair-batch";
import { byKey, type Group } from "../steps/by-key";
import { CensusReader, writeCensus } from "../steps/census";
import { type Engine, type Records, through } from "../steps/engine";
import { defineStep, type Mapper, mapRecords, type Reducer } from "../steps/step";
import { SHIPPED_SHARE, type Task } from "../steps/task";
import type { Labelled, LinkFeature } from "./feature";
import { EDGES, keyOf, Link } from "./rules/links";

const Kind = defineKinds("hubs", { neighbour: ["node", "neighbour"], hub: ["node"] });

/** In a table, an ID takes at most this many words more than in a record. */
const TABLE_WORDS = 8;
/** What a table may take besides: its first index and its unfilled pages. */
const TABLE_BYTES: number = 8 * MiB;

export interface DegreeSettings {
  maxDegree: number;
  /** The keys whose values are never hubs. */
  exemptKeys?: number[];
  /** Whether the hubs themselves are wanted, or only their census. */
  isListed: boolean;
}

interface CutSettings {
  listsCuts: boolean;
}

/** Finds the nodes with more than `maxDegree` distinct neighbours, and takes their census, with degrees for sizes. */
export const degrees = defineStep<DegreeSettings>({
  name: "degrees",

  map(task, { exemptKeys = [] }): Mapper {
    const neighbours = task.out(Kind.neighbour);
    function add(a: Id, b: Id): void {
      if (a.equals(b) || (exemptKeys.length > 0 && exemptKeys.includes(keyOf(b)))) return;
      neighbours.write(b, a);
      if (!task.hasValues) neighbours.write(a, b);
    }
    return mapRecords(task, { [Graph.edge]: add, [Graph.scoredEdge]: add });
  },

  reduce(task, { maxDegree, isListed }): Reducer {
    const hubs = task.out(Kind.hub);
    const census = new KeyedCensus(task.order);
    const last = new Id();
    function reduce(node: Id, group: Group): void {
      if (group.mostLeft <= maxDegree) return;
      const [, neighbour] = group.fields;
      let degree = 0;
      // Repeats of a neighbour come side by side.
      for (last.hold(BLANK); group.next(Kind.neighbour); last.hold(neighbour)) if (!last.equals(neighbour)) degree++;
      if (degree <= maxDegree) return;
      census.addLabel(node, degree);
      if (isListed) hubs.write(node);
    }
    return byKey(task, reduce, { end: () => writeCensus(census.withIds(), task.last) });
  },
});

function measureTable(words: number, ids: number): number {
  return 4 * (words + TABLE_WORDS * ids);
}

/** The list sets the table's size, since the task may have less memory now than when the list was made. */
function loadHubs({ shipped }: Task): IdMap {
  const words = new Int32Array(shipped.buffer, shipped.byteOffset, shipped.length >> 2);
  const list = { kind: Kind.hub, words: () => words };
  let count = 0;
  eachRecord(() => count++)(list);
  const hubs = new IdMap({ bytes: TABLE_BYTES + measureTable(words.length, count) });
  const batch = new PairBatch((): void => {
    if (!hubs.enterAll(batch)) throw new Error("the hubs do not fit in this task's memory.");
  });
  eachRecord((hub) => addPair(batch, hub, hub))(list);
  batch.flush();
  return hubs;
}

/** Takes the edges of one kind, and gives the same kind. */
function cutEdges(task: Task, hubs: IdMap, kind: RecordKind, { listsCuts }: CutSettings): Stage {
  const [out, cuts] = [task.outBatches(kind), task.out(Link.ofHub)];
  const [first, second, score] = [new Id(), new Id(), new Id()];
  const edges = new PairBatch(({ refs, scores }): void => {
    const found = hubs.findAll(edges);
    for (let i = 0; i < found.length; i += 2) {
      if (found[i] === ABSENT && found[i + 1] === ABSENT) continue;
      second.setRef(edges, i + 1);
      if (listsCuts) cuts.write(first.setRef(edges, i), second, score.setNumber(scores?.[i >> 1] ?? Number.NaN));
      if (!task.hasValues) addPair(out.batch, second, second);
      refs[i + 1] = refs[i];
    }
    out.addBatch(edges);
  });
  if (kind === Graph.scoredEdge) edges.scores = new Float64Array(BATCH_PAIRS);
  return takePairs([kind], edges);
}

/** An edge with a hub for an end becomes an edge of each end to itself. A value needs none. It is shipped the hubs. */
const cut = defineStep<CutSettings>({
  name: "cut",
  map(task, settings): Mapper {
    const hubs = loadHubs(task);
    const stages = EDGES.map((kind) => cutEdges(task, hubs, kind, settings));
    const others = mapRecords(task, {}, [Link.held, Link.ranked, Link.ofHub]);
    const takerOf = (kind: RecordKind): Mapper => stages[EDGES.indexOf(kind)] ?? others;
    return {
      wants: (kind) => takerOf(kind).wants(kind),
      take: (block) => takerOf(block.kind).take(block),
      batchFor: (kind) => takerOf(kind).batchFor?.(kind),
      flush(): void {
        for (const stage of stages) stage.flush();
      },
    };
  },
});

/** Reads the output of `degrees`, and yields the hubs in lists that a mapper can hold. There is seldom more than one. */
async function* listHubs(engine: Engine, found: Records, census: CensusReader): AsyncGenerator<Uint8Array> {
  let pieces: Uint8Array[] = [];
  let tableBytes = 0;
  const joinPieces = (): Uint8Array => {
    const list = new Uint8Array(Buffer.concat(pieces));
    [pieces, tableBytes] = [[], 0];
    return list;
  };
  for await (const block of engine.read(found)) {
    if (census.take(block)) continue;
    const words = block.words().slice();
    pieces.push(new Uint8Array(words.buffer));
    tableBytes += measureTable(words.length, block.count);
    if (tableBytes >= SHIPPED_SHARE * engine.taskBytes) yield joinPieces();
  }
  if (pieces.length > 0) yield joinPieces();
}

async function cutHubs(
  engine: Engine,
  all: Records[],
  settings: Omit<DegreeSettings, "isListed"> & CutSettings,
): Promise<{ edges: Records[]; hubs: CensusResult }> {
  const { output } = await engine.run(degrees({ ...settings, isListed: true }), all);
  const census = new CensusReader(engine.order);
  let edges = all;
  let earlier: Uint8Array | undefined;
  for await (const list of listHubs(engine, output, census)) {
    if (earlier) {
      const before = edges;
      edges = [(await engine.run(cut(settings, earlier), before)).output];
      if (before !== all) await engine.free(...before);
    }
    earlier = list;
  }
  // The last cut is folded into the labelling.
  return {
    edges: edges.map((rest) => (earlier ? through(rest, cut(settings, earlier)) : rest)),
    hubs: census.result(),
  };
}

export const HUBS: LinkFeature = {
  findFlag: ({ maxDegree }) => (maxDegree === undefined ? undefined : "--max-degree"),
  canSplit: true,
  wrap:
    (engine, { maxDegree = 0, details = false, rules }, label) =>
    async (all, use): Promise<Labelled> => {
      const exemptKeys = rules?.settings.atMostOne.flatMap(({ key }) => key ?? []);
      const settings = { maxDegree, exemptKeys, listsCuts: details };
      const { edges, hubs } = await cutHubs(engine, await engine.keep(all), settings);
      return { ...(await label(edges, use)), hubs };
    },
};
