// Runs each job on this machine's cores, with the same bundles as Hadoop and the system's `sort`.
import { childOf } from "../../base/locations";
import type { Context } from "../../base/log";
import { bundlePath } from "../../base/paths";
import { shellWords } from "../../base/shell";
import { localStore } from "../../storage/local";
import { partName } from "../../storage/store";
import type { Dataset, Job, Runner } from "../runner";
import { shipPlainly } from "../ship";
import { chooseReducers, divideMemory } from "./budget";
import { LocalJob } from "./job";

/** Fewer bytes of blocks are reduced sooner than a second process starts. */
const LEAST_BLOCK_BYTES: number = 2 ** 22;

/** The job as one pipeline, which gives the same rows as any number of reducers. */
function describeJob({ inputs, mapper, reduce, env }: Job, output: string): string {
  const settings = Object.entries(env).map(([name, value]) => `${name}=${value}`);
  const task = (name: string): string => shellWords(["env", ...settings, process.execPath, bundlePath(name)]);
  const parts = (inputs as Dataset[]).map(({ path }) => `${shellWords([path])}/part-*`);
  const steps = [`cat ${parts.join(" ")}`, task(mapper)];
  if (reduce && reduce.shuffle !== "gather") steps.push("LC_ALL=C sort");
  if (reduce) steps.push(task(reduce.reducer));
  return `${shellWords(["mkdir", output])}\n${steps.join(" \\\n  | ")} \\\n  > ${shellWords([childOf(output, partName(0))])}`;
}

/** `memory` is for the driver and all its children together. */
export function createLocalRunner(memory: number, scratch: string, context: Context): Runner {
  const budget = divideMemory(memory);
  return {
    name: "local",
    store: localStore,
    tableBytes: budget.reducerTableBytes,
    gatherTableBytes: budget.gatherTableBytes,
    readsInPlace: (): boolean => false,
    reducersFor: (rows, bytes) => chooseReducers(budget, rows, bytes),
    reducersForBlocks: (bytes) => Math.max(1, Math.min(budget.slots, Math.floor(bytes / LEAST_BLOCK_BYTES))),
    ship: (name, content) => shipPlainly(scratch, name, content),
    run: (job, output) => new LocalJob(job, output, budget, context).run(scratch),
    describe: describeJob,
  };
}
