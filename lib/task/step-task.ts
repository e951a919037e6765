// The frames that run a step's mapper or reducer as a task of Hadoop Streaming.
import { tmpdir } from "node:os";
import type { Stage } from "../blocks/block";
import { Graph } from "../blocks/kinds";
import { BlockTotals } from "../blocks/line";
import { openPairs } from "../blocks/pairs";
import { shareOf } from "../graph/table-memory";
import { LineReader, writeLines } from "../steps/lines";
import { hasReducer, openMappers, openReducer } from "../steps/step";
import { SHIPPED_SHARE, type TaskContext } from "../steps/task";
import { type ByteTask, runByteTask, type Steps, takeBytes } from "./byte-task";
import { Flow, type Phase } from "./counters";
import { reportProgress, UNSORTED } from "./report";
import { isSet, readInputFolder, readNumber, readTableLimits, Setting } from "./settings";
import { isRawSplit, openSplit } from "./split";
import { decodeSteps, findInputSteps, SHIPPED_VARIABLE } from "./step-settings";

function readContext({ order, count }: ByteTask): TaskContext {
  const limits = readTableLimits();
  return {
    order,
    hasValues: isSet(Setting.hasValues),
    limits: process.env[SHIPPED_VARIABLE] === undefined ? limits : shareOf(limits, 1 - SHIPPED_SHARE),
    partitions: readNumber(Setting.partitions) ?? 1,
    folder: tmpdir(),
    count,
    onProgress: reportProgress,
  };
}

/** Opens the task's output. `end` reports the blocks that it has read and written. */
function openOutput(task: ByteTask, phase: Phase, asRows: boolean): { stage: Stage; end(read: BlockTotals): void } {
  const written = new BlockTotals();
  const form = { asRows, reducers: readNumber(Setting.reducers), hasCensus: isSet(Setting.hasCensus) };
  return {
    stage: writeLines(task.out, form, written),
    end(read: BlockTotals): void {
      task.count(Flow[phase].pairsIn, read.pairs);
      task.count(Flow[phase].checksumsIn, read.checksums);
      task.count(Flow[phase].pairsOut, written.pairs);
      task.count(Flow[phase].checksumsOut, written.checksums);
    },
  };
}

export function runStepMapper(): void {
  runByteTask("map", (task): Steps => {
    const steps = decodeSteps(process.env);
    const { holds, maps = [] } = findInputSteps(steps, readInputFolder());
    const isLast = !hasReducer(steps.step);
    const output = openOutput(task, "map", isLast && steps.asRows);
    const context = readContext(task);
    const stage = openMappers([...maps, steps.step, ...(isLast ? steps.after : [])], output.stage, context);
    const lines = new LineReader(stage, { holds, hasValues: context.hasValues });
    const pairs = isRawSplit(process.env) ? openPairs(stage, holds ?? Graph.edge) : undefined;
    const split = pairs && openSplit(process.env, pairs.batch, task);
    return {
      intake: split ? takeBytes(split.write, split.end) : lines,
      end(): void {
        pairs?.flush();
        stage.flush();
        output.end(lines.blocks);
      },
    };
  });
}

export function runStepReducer(): void {
  runByteTask("reduce", (task): Steps => {
    const { step, after, asRows } = decodeSteps(process.env);
    const output = openOutput(task, "reduce", asRows);
    const reducer = openReducer(step, after, output.stage, readContext(task));
    const seen = new Set<number>();
    let current: number | undefined;
    const partitions: Stage = {
      wants: (): boolean => true,
      take(block): void {
        if (block.partition !== current) {
          partitions.flush();
          current = block.partition;
          if (seen.has(current)) throw new Error(UNSORTED);
          seen.add(current);
        }
        reducer.take(block);
      },
      flush: () => (current === undefined ? undefined : reducer.endPartition()),
    };
    // The mappers' notes go on to the driver.
    const lines = new LineReader(partitions, { onNote: (json) => task.note(JSON.parse(json)) });
    return {
      intake: lines,
      end(): void {
        partitions.flush();
        reducer.end();
        output.end(lines.blocks);
      },
    };
  });
}
