// A job as the arguments of `hadoop jar`.
import { basename } from "node:path";
import { MiB } from "../../../lib/base/bytes";
import { listTaskFlags } from "../../../lib/task/memory";
import { Setting } from "../../../lib/task/settings";
import { bundlePath } from "../../base/paths";
import { isPlainPath, pathToWrite } from "../../storage/hadoop/paths";
import type { Job } from "../runner";
import type { Settings } from "../settings";
import type { Container } from "./containers";
import { ENCRYPTED_SHUFFLE, pinSettings, toDefineArgs, UNSET } from "./defines";
import { describeInputs } from "./job-inputs";
import type { NodeChoice } from "./node";
import { tuneJob } from "./tuning";

/** What all jobs of a run share. */
export interface Setup {
  jar: string;
  tag: string;
  defines: Settings;
  container: Container;
  node: NodeChoice;
}

export interface Command {
  args: string[];
  /** Links to make in the command's working folder, by name, to shipped files whose own paths `-files` cannot take. */
  links: Record<string, string>;
  /** What to write to `INPUT_LIST` there. */
  inputList?: string;
  /** What each task must find its settings to be. */
  pinned: Settings;
}

/** Local mode links shipped files into the working folder under their own names, so ours lie one level down. */
export const LINK_FOLDER = "files";
export const INPUT_LIST = "inputs.xml";

/** The files that tasks find in their working folder, by name. */
function listShipped(job: Job, node: NodeChoice): Record<string, string> {
  const bundles = [job.mapper, ...(job.reduce ? [job.reduce.reducer] : [])].map(bundlePath);
  const sideFiles = [job, ...job.inputs].flatMap((owner) => ("sideFiles" in owner ? (owner.sideFiles ?? []) : []));
  return { ...Object.fromEntries([...bundles, ...sideFiles].map((path) => [basename(path), path])), ...node.shipped };
}

export function buildCommand(job: Job, output: string, { jar, tag, defines, container, node }: Setup): Command {
  const { reduce, inputs } = job;
  const { "mapred.partitioner.class": partitioner, ...pinned } = pinSettings(reduce?.shuffle);
  const { args: inputArgs, settings: inputSettings, list } = describeInputs(job);
  const settings: Settings = {
    "mapreduce.job.name": `ccf ${job.name}`,
    ...tuneJob(job, container, defines),
    ...defines,
    "mapreduce.job.tags": [tag, defines["mapreduce.job.tags"]].filter(Boolean).join(","),
    ...pinned,
    ...inputSettings,
  };
  const links: Record<string, string> = {};
  const files = Object.entries(listShipped(job, node)).map(([name, path]): string => {
    if (isPlainPath(path) && basename(path) === name) return path;
    links[name] = path;
    return `${LINK_FOLDER}/${name}`;
  });
  const flags = [...listTaskFlags(container.nodeBytes), `--max-old-space-size=${Math.ceil(container.nodeBytes / MiB)}`];
  const task = (name: string): string => [node.command, ...flags, `${name}.cjs`].join(" ");
  const env = { ...job.env, ...(inputs[0]?.kind === "raw" ? inputs[0].env : {}) };
  const args = [
    ...["jar", jar, ...(list ? ["-conf", INPUT_LIST] : []), ...toDefineArgs(settings), "-files", files.join(",")],
    ...inputArgs,
    ...["-output", pathToWrite(output), "-mapper", task(job.mapper)],
    ...(reduce ? ["-reducer", task(reduce.reducer), "-partitioner", partitioner] : []),
    // Mappers that write their own files would leave an empty part beside each. It also speeds the rounds' last job, as
    // for any other output Hadoop adds up its file systems' statistics twice a line.
    ...(Setting.form in env || (job.blocks && Setting.hasCensus in env) ? ["-lazyOutput"] : []),
    ...["-numReduceTasks", String(reduce?.reducers ?? 0)],
    ...Object.entries(env).flatMap(([name, value]) => ["-cmdenv", `${name}=${value}`]),
  ];
  const encrypted = defines[ENCRYPTED_SHUFFLE] === "true" && { [ENCRYPTED_SHUFFLE]: "true" };
  const checked = Object.entries({ ...UNSET, ...pinned, ...encrypted }).map(([name, value]) => [
    name,
    settings[name] ?? value,
  ]);
  return { args, links, inputList: list, pinned: Object.fromEntries(checked) };
}
