// A step is a mapper, and perhaps a reducer, over records. It is written once, and runs on threads or on Hadoop.
import { type Block, eachRecord, type Stage, type VisitRecord } from "../blocks/block";
import { Channel } from "../blocks/channel";
import type { Kind } from "../blocks/kinds";
import { Task, type TaskContext } from "./task";

/** What a step makes of its input. Its `flush` need not flush the outputs that it opened on its `Task`, as that is done next. */
export type Mapper = Omit<Stage, "flush"> & Partial<Pick<Stage, "flush">>;

/** Gets the mappers' records, one partition after the other. Most reducers are made by `byKey`. */
export interface Reducer {
  take(block: Block): void;
  endPartition(): void;
  /** Called after the last partition. */
  end?(): void;
}

export interface Step<Settings> {
  /** It is the name of the job too. */
  name: string;
  /** Called once in each task, as `reduce` is. */
  map(task: Task, settings: Settings): Mapper;
  /** Without one, the step is folded into the task before or after it. */
  reduce?(task: Task, settings: Settings): Reducer;
}

/** A step with its settings, as plain data. */
export interface StepCall {
  name: string;
  /** They become a job's variables, which anyone can read, so they must hold no ID and no secret. */
  settings: unknown;
  /** What every task needs besides, and may be private. */
  shipped?: Uint8Array;
}

const steps: Map<string, Step<unknown>> = new Map();

/** Makes a step known to the threads and tasks, and returns the function that names it to an engine. */
export function defineStep<Settings = void>(
  step: Step<Settings>,
): (settings: Settings, shipped?: Uint8Array) => StepCall {
  if (steps.has(step.name)) throw new Error(`two steps have the name ${step.name}.`);
  steps.set(step.name, step as Step<unknown>);
  return (settings, shipped) => ({ name: step.name, settings, shipped });
}

function findStep({ name }: StepCall): Step<unknown> {
  const step = steps.get(name);
  if (step === undefined) throw new Error(`no step has the name ${name}.`);
  return step;
}

export function hasReducer(call: StepCall): boolean {
  return findStep(call).reduce !== undefined;
}

/** What becomes of the records of a kind: each is given to a function, or written to a channel as it is. */
export type Route = VisitRecord | Channel;

/** A mapper with a route for each kind that it takes. The kinds in `passed` go on in their blocks, and any other is dropped. */
export function mapRecords(task: Task, routes: Record<Kind, Route>, passed: Kind[] = []): Mapper {
  const takerOf = (route: Route): Stage["take"] =>
    route instanceof Channel ? (block) => route.writeBlock(block) : eachRecord(route);
  const takers = new Map(Object.entries(routes).map(([kind, route]) => [Number(kind), takerOf(route)]));
  return {
    wants: (kind) => takers.has(kind) || (passed.includes(kind) && task.next.wants(kind)),
    take: (block) => (passed.includes(block.kind) ? task.next.take(block) : takers.get(block.kind)?.(block)),
    batchFor: (kind) => (passed.includes(kind) ? task.next.batchFor?.(kind) : undefined),
  };
}

/** The routes of kinds that go to the reducer as they are. */
export function shuffle(task: Task, ...kinds: Kind[]): Record<Kind, Route> {
  return Object.fromEntries(kinds.map((kind) => [kind, task.out(kind)]));
}

function openMapper(call: StepCall, next: Stage, context: TaskContext): Stage {
  const step = findStep(call);
  const task = new Task(context, next, { isShuffled: step.reduce !== undefined, shipped: call.shipped });
  const mapper = step.map(task, call.settings);
  return {
    ...mapper,
    flush(): void {
      mapper.flush?.();
      task.flush();
    },
  };
}

/** The mappers of some steps in a row, which end in `last`. */
export function openMappers(calls: StepCall[], last: Stage, context: TaskContext): Stage {
  return calls.reduceRight((next, call) => openMapper(call, next, context), last);
}

/** A step's reducer, whose output passes the mappers of `after` and ends in `last`. */
export function openReducer(call: StepCall, after: StepCall[], last: Stage, context: TaskContext): Required<Reducer> {
  const task = new Task(context, openMappers(after, last, context), { last, shipped: call.shipped });
  const reducer = (findStep(call) as Required<Step<unknown>>).reduce(task, call.settings);
  return {
    ...reducer,
    end(): void {
      reducer.end?.();
      task.flush();
    },
  };
}
