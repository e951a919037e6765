// `--dry-run`: the algorithm's own loop, on a chain that prints each job, until the loop needs a counter.

import { tmpdir } from "node:os";
import { usageError } from "../../lib/base/errors";
import { findRuleFlag } from "../../lib/formats/common/rule-settings";
import { runAlgorithm } from "../algorithms";
import { makeConfig } from "../base/config";
import { toInputFlags } from "../base/input-options";
import { childOf, isOnHdfs } from "../base/locations";
import type { Context } from "../base/log";
import { bundlePath } from "../base/paths";
import type { RunOptions } from "../base/run-options";
import { shellWords } from "../base/shell";
import { writeStdout } from "../base/stdout";
import { unlessStaged } from "../input/in-place";
import { listInputFiles, listUnchecked } from "../input/listing/list";
import { planRemoteInput } from "../input/remote";
import { describeUnrun, JobChain, type JobRequest, type Outcome, sizeOf } from "../jobs/chain";
import { type JobInput, readsInPlace } from "../jobs/job-input";
import type { Dataset } from "../runners/runner";
import { openStore } from "../storage/open";
import { partName } from "../storage/store";
import type { WorkFolder } from "../storage/work-folder";
import { keepEncrypted } from "./encryption";
import { createRunner, findWorkParent } from "./open-chain";

/** Sizes only choose reducer counts here, so a pair is taken to be this long. */
const BYTES_PER_PAIR = 14;

class CounterNeeded extends Error {}

class DryChain extends JobChain {
  readonly lines: string[] = [];
  last: string = "";

  override async run(request: JobRequest): Promise<Outcome> {
    const job = this.describe(request);
    const path = childOf(this.work.path, job.name.replace(" ", "-"));
    this.lines.push(`# ${job.name}`, this.runner.describe(job, path));
    this.last = path;
    const { pairs: rows, bytes } = sizeOf(request.inputs);
    return describeUnrun(job, { kind: "dataset", path, rows, bytes }, (name: string): never => {
      throw new CounterNeeded(name);
    });
  }

  override async discard(): Promise<void> {}
}

async function describeStaging({ config, work, lines, context }: DryChain): Promise<Dataset> {
  const files = await listInputFiles(config.inputs, config, context);
  const bytes = Math.max(
    BYTES_PER_PAIR,
    files.reduce((sum, file) => sum + file.bytes, 0),
  );
  const path = childOf(work.path, "pairs");
  const read = shellWords([
    process.execPath,
    bundlePath("ccf"),
    "pairs",
    ...toInputFlags(config),
    ...(config.order === "natural" ? [] : ["--order", config.order]),
    "--",
    ...config.inputs,
  ]);
  const store = await openStore(path, context);
  lines.push("# Stage the input as plain pairs.", store.describeWrite(read, childOf(path, partName(0))));
  return { kind: "dataset", path, rows: Math.ceil(bytes / BYTES_PER_PAIR), bytes };
}

export async function printCommands(options: RunOptions, context: Context): Promise<void> {
  const given = makeConfig(options, context.log);
  if (given.thresholds) {
    throw usageError("--dry-run prints the jobs of one labelling. Give --min-score for --thresholds.");
  }
  const sources = given.runner === "hadoop" ? await listUnchecked(given.inputs.filter(isOnHdfs), context) : [];
  const config = await keepEncrypted(
    given,
    sources.map(({ path }): string => path),
    context,
  );
  // The commands may be meant for another machine, so Hadoop need not be installed on this one.
  const parent = await findWorkParent(config, context).catch((): string => "hdfs:///tmp");
  const name = `ccf-by-hand-${Date.now()}`;
  const work = { path: childOf(parent, name), tag: name, localScratch: tmpdir() } as WorkFolder;
  const chain = new DryChain(await createRunner(config, work, context), work, config, context);
  const { lines } = chain;
  if (config.algorithm === "auto" && config.runner === "local") {
    lines.push(
      "# A real run solves the graph in one process while it fits in memory. These commands give the same rows.",
    );
  }
  // `ccf pairs` links records, cuts hubs and applies the rules, so that the jobs need not.
  // Nor is a list of exclusions shipped, since a run that has one is staged.
  const remote =
    readsInPlace(chain) && (config.linkOn ?? config.maxDegree ?? findRuleFlag(config)) === undefined
      ? await unlessStaged(
          planRemoteInput(config.inputs, config, context, async (path) => ({ path, env: {} })),
          context.log,
        )
      : undefined;
  // What only the driver can add to input that is read in place, the staging command adds too.
  const isWhole = remote?.standsAlone === true;
  const source: JobInput = isWhole ? { inPlace: remote, datasets: [] } : { datasets: [await describeStaging(chain)] };
  try {
    await runAlgorithm(chain, source, { after: [], wantsRows: (): boolean => true });
  } catch (error) {
    if (!(error instanceof CounterNeeded)) throw error;
    const isLast = chain.last.endsWith("/finish-1");
    lines.push(
      isLast
        ? `# If the ${error.message} counter is 0, the last job's output holds the labels. A line that starts with a TAB is a note on the input.`
        : `# The jobs that follow depend on the ${error.message} counter. See docs/algorithms.md.`,
    );
  }
  if (config.omitRoots || config.outputFormat === "groups") {
    lines.push("# These commands leave out --omit-roots and --output-format: they give every node's row.");
  }
  if (config.details || config.labelBy !== undefined)
    lines.push("# These commands leave out --details and --label-by.");
  if ((config.writeAs ?? "tsv") !== "tsv") lines.push("# These commands leave out --write-as: they give TSV.");
  await writeStdout(`${lines.join("\n")}\n`);
}
