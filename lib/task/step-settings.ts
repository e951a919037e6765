// How the driver tells the tasks of a job which steps to run: as one variable, and one file of all that is shipped.
import type { Kind } from "../blocks/kinds";
import type { StepCall } from "../steps/step";
import { readShipped } from "./shipped";

/** The bundles that run every step. */
export const STEP_MAPPER = "step-mapper";
export const STEP_REDUCER = "step-reducer";

const STEPS_VARIABLE = "CCF_STEPS";
export const SHIPPED_VARIABLE = "CCF_SHIPPED";

/** How one of a job's inputs becomes records for its step. */
export interface InputSteps {
  /** The kind of the records in its plain rows, or in the user's files. */
  holds?: Kind;
  /** Map-only steps that are folded into the mapper. */
  maps?: StepCall[];
}

export interface JobSteps {
  step: StepCall;
  /** By the name of the input's folder, or under `ANY_FOLDER` if all inputs are alike. */
  inputs: Record<string, InputSteps>;
  /** Map-only steps that are folded into the last phase. */
  after: StepCall[];
  /** Whether the output is plain rows, and not blocks. */
  asRows: boolean;
}

export const ANY_FOLDER = "";

/** Returns the job's variables, and the content of the file that `SHIPPED_VARIABLE` must name unless it is empty. */
export function encodeSteps(steps: JobSteps): { env: Record<string, string>; shipped: Buffer } {
  const places = new Map<Uint8Array, [start: number, length: number]>();
  let end = 0;
  const json = JSON.stringify(steps, function (this: StepCall, key: string, value: unknown): unknown {
    if (key !== "shipped" || this.shipped === undefined) return value;
    if (!places.has(this.shipped)) {
      places.set(this.shipped, [end, this.shipped.length]);
      end += this.shipped.length;
    }
    return places.get(this.shipped);
  });
  return {
    env: { [STEPS_VARIABLE]: Buffer.from(json).toString("base64url") },
    shipped: Buffer.concat([...places.keys()]),
  };
}

export function decodeSteps(env: NodeJS.ProcessEnv): JobSteps {
  const [encoded, file] = [env[STEPS_VARIABLE], env[SHIPPED_VARIABLE]];
  if (encoded === undefined) throw new Error(`${STEPS_VARIABLE} is not set. Only ccf runs this task.`);
  const shipped = file === undefined ? Buffer.alloc(0) : readShipped(file);
  // Each piece is copied, so that it can be read as words.
  return JSON.parse(Buffer.from(encoded, "base64url").toString(), (key, value) =>
    key === "shipped" ? new Uint8Array(shipped.subarray(value[0], value[0] + value[1])) : value,
  );
}

export function findInputSteps({ inputs }: JobSteps, folder: string | undefined): InputSteps {
  const found = inputs[ANY_FOLDER] ?? inputs[folder ?? ANY_FOLDER];
  if (found === undefined)
    throw new Error("the mapper cannot tell its inputs apart. Set no other input format with -D.");
  return found;
}
