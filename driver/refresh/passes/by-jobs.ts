// Runs a pass as map-only jobs, so that the rows are never shuffled. A job has one output, so each table takes one.
import type { Reading } from "../../../lib/generation/pass";
import { type PassSpec, packSpec } from "../../../lib/generation/pass-spec";
import { type Table, type Tally, TallyCounter } from "../../../lib/generation/tables";
import { GenerationSetting } from "../../../lib/task/generation-settings";
import { childOf } from "../../base/locations";
import type { JobChain, JobRequest, Outcome } from "../../jobs/chain";
import { checkParts, readBytes } from "../../jobs/datasets";
import { shipFile } from "../../jobs/step-job";
import type { Dataset } from "../../runners/runner";
import { partName, type Store } from "../../storage/store";

/** Ships a pass to the mappers. Returns a function that describes the job which writes one of its tables. */
export async function shipPass(
  chain: JobChain,
  input: Dataset,
  spec: PassSpec,
): Promise<(name: string, table: Table) => JobRequest> {
  const { sideFiles, env } = await shipFile(
    chain,
    GenerationSetting.pass,
    "ccf-pass.bin",
    Buffer.concat(packSpec(spec)),
  );
  return (name, table) => ({
    name,
    inputs: [input],
    mapper: "pass-mapper",
    sideFiles,
    env: { ...env, [GenerationSetting.table]: table },
  });
}

/** What a job read. Its rows and bytes are the dataset's own, since the chain has already checked them. */
export function readingOf({ rows, bytes }: Dataset, { count }: Outcome): Reading {
  return { rows, bytes, badRows: count(TallyCounter.badRows), checksum: count(TallyCounter.read) >>> 0 };
}

export function tallyOf({ output, count }: Outcome): Tally {
  return { rows: output.rows, checksum: count(TallyCounter.written) >>> 0 };
}

/** Runs a job whose output becomes the new `folder`: in place if the runner can write there. */
export async function runInto(chain: JobChain, request: JobRequest, store: Store, folder: string): Promise<Outcome> {
  const outcome = await chain.run({ ...request, into: chain.runner.store.holds(folder) ? folder : undefined });
  if (outcome.output.path === folder) await checkParts(store, outcome.output);
  else {
    // On HDFS, a folder that a write makes on its way would be as private as the drafts.
    await store.makeFolder(folder);
    await store.write(childOf(folder, partName(0)), readBytes(chain.runner.store, outcome.output));
  }
  return outcome;
}
