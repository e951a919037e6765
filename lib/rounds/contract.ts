// Contract and finish (after PACC: Park et al., 2020). A mapper runs union-find over its split, and writes each node with
// its local root. If what is left fits one task, a union-find there gives every label.
import { Graph } from "../blocks/kinds";
import { EDGE_KINDS, openPairs, takePairs } from "../blocks/pairs";
import { countNodes } from "../graph/census";
import { Contractor } from "../graph/contractor";
import type { NodeTable } from "../graph/node-table";
import { writeCensus } from "../steps/census";
import { defineStep, type Mapper, type Reducer } from "../steps/step";
import type { Task } from "../steps/task";
import { RoundCounter, takeLive } from "./live";

export function contractEdges(task: Task): Mapper {
  const edges = task.out(Graph.edge, { isPartitioned: false });
  task.count(RoundCounter.tableNodes, 0);
  const contractor = new Contractor(task.limits, "hash", (table, chunk): void => {
    table.forEachLink(chunk, "contracted", (node, root) => edges.write(node, root));
    task.count(RoundCounter.tableNodes, table.countNodes(chunk));
  });
  return takeLive(task, contractor);
}

export const contract = defineStep({ name: "contract", map: contractEdges });

export interface FinishSettings {
  hasValues: boolean;
  /** Whether the census is written before the labels. */
  hasCensus: boolean;
}

function writeLabels(task: Task, table: NodeTable, { hasValues, hasCensus }: FinishSettings): void {
  const census = table.createCensus();
  if (hasValues) table.setValuesAside();
  for (let chunk = 0; chunk < table.chunkCount; chunk++) table.flatten(chunk);
  for (let chunk = 0; chunk < table.chunkCount; chunk++) table.takeCensus(chunk, census);
  const result = census.result((node) => table.records.idOf(node));
  task.count(RoundCounter.labelled, countNodes(result));
  if (hasCensus) writeCensus(result, task.last);
  const [labels, values] = [task.outPairs(Graph.label), task.outPairs(Graph.valueLabel)];
  for (let chunk = 0; chunk < table.chunkCount; chunk++) table.addPairs(table.list(chunk, "labels"), labels);
  for (let chunk = 0; task.next.wants(Graph.valueLabel) && chunk < table.valueChunkCount; chunk++)
    table.addPairs(table.listValues(chunk), values);
}

/** If the edges do not fit after all, its one reducer only contracts them, and counts them as live. */
export const finish = defineStep<FinishSettings>({
  name: "finish",
  map: contractEdges,
  reduce(task, settings): Reducer {
    const live = openPairs(task.last, Graph.edge);
    const limits = { ...task.limits, nodes: undefined, hasValues: settings.hasValues };
    const contractor = new Contractor(limits, task.order, (table, chunk): void => {
      const listed = table.list(chunk, "contracted");
      task.count(RoundCounter.livePairs, listed.count);
      table.addPairs(listed, live.batch);
    });
    task.count(RoundCounter.livePairs, 0);
    return {
      take: takePairs(EDGE_KINDS, contractor.batch).take,
      endPartition(): void {},
      end(): void {
        contractor.end((table) => writeLabels(task, table, settings));
        live.flush();
      },
    };
  },
});
