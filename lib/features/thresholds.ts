// `--thresholds`: one labelling for each, from the highest down, and a shuffle that joins a node's labels into its row.
// An edge's level is the number of thresholds that its score reaches, so a threshold links the edges of its level and above.
import type { VisitRecord } from "../blocks/block";
import { defineKinds, Graph, type Kind, numbered } from "../blocks/kinds";
import { takePairs } from "../blocks/pairs";
import { type CensusResult, countNodes } from "../graph/census";
import { Id } from "../ids/id";
import { BATCH_PAIRS, PairBatch } from "../ids/pair-batch";
import { byKey } from "../steps/by-key";
import { type Engine, type Records, rename, through } from "../steps/engine";
import { ANY_ORDER } from "../steps/record-order";
import { defineStep, type Mapper, mapRecords, type Reducer, type StepCall } from "../steps/step";
import type { Label, Labelled } from "./feature";
import { omitRoots } from "./omit-roots";

const LOWEST_LEVEL = 1;

function defineThresholdKinds(thresholds: number): Record<"levelEdge" | "columnLabel" | "cell" | "row", Kind> {
  return defineKinds("thresholds", {
    /** It is numbered by the edge's level. */
    levelEdge: ["a", "b"],
    /** It is numbered by its threshold's column. */
    columnLabel: ["node", "label"],
    cell: ["node", "column", "label"],
    row: ["node", ...Array<string>(thresholds).fill("label")],
  });
}

const { levelEdge, columnLabel, cell } = defineThresholdKinds(0);

/** An edge with no score reaches all thresholds. */
function levelOf(score: number, thresholds: number[]): number {
  let level = 0;
  for (let i = 0; i < thresholds.length; i++) if (!(score < thresholds[i])) level++;
  return level;
}

/** The reader has made an edge below all thresholds into two lone nodes. Only the lowest labelling needs those. */
const splitLevels = defineStep<number[]>({
  name: "levels",
  map(task, thresholds): Mapper {
    const levels = thresholds.map((_, i) => task.out(numbered(levelEdge, LOWEST_LEVEL + i)));
    const [a, b, scores] = [new Id(), new Id(), new Float64Array(BATCH_PAIRS)];
    const edges = new PairBatch(({ refCount }): void => {
      for (let i = 0; i < refCount; i += 2) {
        const isLone = a.setRef(edges, i).equals(b.setRef(edges, i + 1));
        levels[isLone ? 0 : levelOf(scores[i >> 1], thresholds) - LOWEST_LEVEL].write(a, b);
      }
    });
    edges.scores = scores;
    return takePairs([Graph.scoredEdge], edges);
  },
});

/** Passes on the edges of some levels, as plain edges. */
function selectLevels(from: number, to: number): StepCall {
  const levels = Array.from({ length: to - from + 1 }, (_, i) => numbered(levelEdge, from + i));
  return rename({ from: levels, to: Graph.edge });
}

/** Gives what the reader would with this `--min-score`: an edge below it becomes two lone nodes. */
const reaching = defineStep<number>({
  name: "reaching",
  map(task, threshold): Mapper {
    const edges = task.out(Graph.scoredEdge);
    return mapRecords(task, {
      [Graph.scoredEdge](a, b, score): void {
        const isLow = score.toNumber() < threshold;
        edges.write(a, isLow ? a : b, score);
        if (isLow && !task.isValue(b)) edges.write(b, b, score);
      },
    });
  },
});

/** A node that has no cell for a column is its own label there. */
const joinColumns = defineStep<number>({
  name: "columns",

  map(task, columns): Mapper {
    const cells = task.out(cell);
    const visitors = Array.from({ length: columns }, (_, column): [Kind, VisitRecord] => {
      const field = new Id().setSmall(column);
      return [numbered(columnLabel, column), (node, label) => cells.write(node, field, label)];
    });
    return mapRecords(task, Object.fromEntries(visitors));
  },

  reduce(task, columns): Reducer {
    const rows = task.out(defineThresholdKinds(columns).row);
    const held = Array.from({ length: columns }, () => new Id());
    const row = [new Id(), ...held];
    return byKey(
      task,
      (node, group): void => {
        const [, column, label] = group.fields;
        for (let i = 0; i <= columns; i++) row[i] = node;
        while (group.next(cell)) row[1 + column.toNumber()] = held[column.toNumber()].hold(label);
        rows.writeAll(row);
      },
      { comparisons: { [cell]: ANY_ORDER } },
    );
  },
});

/** A higher threshold's labelling leaves out the nodes that none of its edges name. They are components of their own. */
function addLoneNodes(census: CensusResult, lowest: CensusResult): CensusResult {
  const lone = countNodes(lowest) - countNodes(census);
  if (lone === 0) return census;
  const others = census.histogram.filter(([size]) => size > 1);
  const singletons = lone + (census.histogram.find(([size]) => size === 1)?.[1] ?? 0);
  return {
    histogram: [[1, singletons], ...others],
    largest: census.largest.length > 0 ? census.largest : [{ label: lowest.largest[0].label, size: 1 }],
  };
}

export interface ThresholdPlan {
  thresholds: number[];
  label: Label;
  /** Whether a lower threshold only joins components, so that it can start from the labels of the one above. */
  isCumulative: boolean;
  /** Whether `label` needs all nodes, and the edges with their scores. */
  keepsScores: boolean;
  /** Called after each labelling, while its labels last. */
  check(labelled: Labelled, threshold: number): Promise<void>;
}

/** Returns the rows, and for each threshold in the order given its labelling, of which only the counts are still valid. */
export async function labelAtThresholds(
  engine: Engine,
  input: Records,
  { thresholds, label, isCumulative, keepsScores, check }: ThresholdPlan,
): Promise<{ rows: Records; found: Labelled[] }> {
  const levels = await engine.keep([keepsScores ? input : through(input, splitLevels(thresholds))]);
  const select = (from: number, to: number): Records[] => levels.map((all) => through(all, selectLevels(from, to)));
  const highest = thresholds.length;
  const found: Labelled[] = [];
  const columns: Records[] = [];
  let above: Labelled | undefined;
  for (let level = highest; level >= LOWEST_LEVEL; level--) {
    const column = thresholds.findIndex((threshold) => levelOf(threshold, thresholds) === level);
    const all = keepsScores
      ? levels.map((some) => through(some, reaching(thresholds[column])))
      : select(level, highest);
    const edges = isCumulative && above ? [...select(level, level), above.labels] : all;
    above = found[column] = await label(edges, { keepsValues: isCumulative && level > LOWEST_LEVEL });
    await check(isCumulative ? { ...above, edges: all } : above, thresholds[column]);
    const labels = level === LOWEST_LEVEL ? [above.labels] : await engine.keep([through(above.labels, omitRoots())]);
    columns.push(
      ...labels.map((some) => through(some, rename({ from: [Graph.label], to: numbered(columnLabel, column) }))),
    );
  }
  await engine.free(...levels);
  const { output } = await engine.run(joinColumns(highest), columns, { rowsOf: defineThresholdKinds(highest).row });
  const lowest = (above as Labelled).census;
  return { rows: output, found: found.map((each) => ({ ...each, census: addLoneNodes(each.census, lowest) })) };
}
