// A step as a job of blocks.
import { basename } from "node:path";
import { hasReducer, type StepCall } from "../../lib/steps/step";
import { Setting } from "../../lib/task/settings";
import {
  ANY_FOLDER,
  encodeSteps,
  type InputSteps,
  type JobSteps,
  SHIPPED_VARIABLE,
  STEP_MAPPER,
  STEP_REDUCER,
} from "../../lib/task/step-settings";
import { type JobChain, type JobRequest, type Outcome, sizeOf } from "./chain";
import { folderNameOf, holdsBlocks } from "./datasets";

export interface StepRequest
  extends Pick<JobRequest, "iteration" | "inputs" | "census" | "into">,
    Partial<Pick<JobSteps, "after" | "asRows">> {
  step: StepCall;
  /** By default the step's. */
  name?: string;
  /** For a step with a reducer. Without it, one reducer gets all. */
  shuffle?: { partitions: number; reducers: number; isGathered?: boolean };
  /** About how many bytes the mappers write. By default as many as they read. */
  mapBytes?: number;
}

function describeInputs(inputs: JobRequest["inputs"]): JobSteps["inputs"] {
  const pick = ({ holds, maps }: InputSteps = {}): InputSteps => ({ holds, maps });
  if (!Array.isArray(inputs)) return { [ANY_FOLDER]: pick(inputs) };
  const all = inputs.filter(({ rows }) => rows > 0);
  const isAlike = all.length === 1 || all.every(({ holds, maps = [] }) => holds === undefined && maps.length === 0);
  if (isAlike) return { [ANY_FOLDER]: pick(all[0]) };
  const named = all.map((input): [string, InputSteps] => [folderNameOf(input), pick(input)]);
  if (new Map(named).size < named.length) throw new Error("two inputs of a job have folders of one name.");
  return Object.fromEntries(named);
}

/** The part of a job's request that ships a file to its tasks, which find its name in `variable`. */
export async function shipFile(
  { runner }: JobChain,
  variable: string,
  name: string,
  content: Uint8Array,
): Promise<Required<Pick<JobRequest, "sideFiles" | "env">>> {
  const { path, env } = await runner.ship(name, content);
  return { sideFiles: [path], env: { ...env, [variable]: runner.name === "local" ? path : basename(path) } };
}

export async function runStepJob(chain: JobChain, request: StepRequest): Promise<Outcome> {
  const { step, inputs, after = [], asRows = false, name = step.name, shuffle, mapBytes, ...rest } = request;
  const { partitions = 1, reducers = 1, isGathered = shuffle === undefined } = shuffle ?? {};
  const { env, shipped } = encodeSteps({ step, inputs: describeInputs(inputs), after, asRows });
  const shipment =
    shipped.length > 0
      ? await shipFile(chain, SHIPPED_VARIABLE, `ccf-shipped-${chain.jobs.length}`, shipped)
      : undefined;
  const reduce = { reducer: STEP_REDUCER, shuffle: isGathered ? "gather" : "secondary", reducers } as const;
  const isOnlyForm = !asRows && Array.isArray(inputs) && inputs.every(holdsBlocks);
  return chain.run({
    ...rest,
    name,
    inputs,
    mapper: STEP_MAPPER,
    reduce: hasReducer(step) ? reduce : undefined,
    blocks: { mapBytes: mapBytes ?? sizeOf(inputs).bytes, isOnlyForm },
    sideFiles: shipment?.sideFiles,
    env: { ...env, ...shipment?.env, [Setting.partitions]: String(partitions) },
  });
}
