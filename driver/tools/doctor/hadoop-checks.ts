import { join } from "node:path";
import { escapeControls } from "../../../lib/base/text";
import { startChild } from "../../base/child";
import type { Context } from "../../base/log";
import type { RunOptions } from "../../base/run-options";
import { isLocalJob, LOCAL_MODE } from "../../runners/hadoop/client-log";
import { requireStreamingJar } from "../../runners/hadoop/streaming-jar";
import { findDefaultWorkFolder } from "../../runners/hadoop/work-parent";
import { askTool, findTool, requireTool, toolFailure } from "../../storage/hadoop/tools";
import type { Check } from "./check";
import { labelSample, NODE_CHECK, probeWorkFolder } from "./probes";

async function checkJava(_: RunOptions, { signal }: Context): Promise<string> {
  const { JAVA_HOME } = process.env;
  try {
    const ending = await startChild(JAVA_HOME ? join(JAVA_HOME, "bin/java") : "java", ["-version"], { signal }).ended;
    if (ending.code !== 0) throw toolFailure("java -version", ending);
    return escapeControls(ending.lastLines.find((line) => line.includes("version")) ?? "it runs");
  } catch (error) {
    // hadoop-env.sh may name a Java that this shell does not know.
    if (findTool("hadoop") && (await askTool("hadoop", ["version"], { signal })).code === 0)
      return "Hadoop has its own";
    throw error;
  }
}

async function checkHadoop(_: RunOptions, { signal }: Context): Promise<string> {
  const answer = await askTool("hadoop", ["version"], { signal });
  if (answer.code !== 0) throw toolFailure("hadoop version", answer);
  return escapeControls(`${/^Hadoop (\S+)/m.exec(answer.output)?.[1] ?? "found"} at ${requireTool("hadoop")}`);
}

async function checkJob(options: RunOptions, context: Context): Promise<string> {
  const { jobs, seconds } = await labelSample(options, context);
  const [{ jobId }] = jobs;
  const found = `right labels from ${jobId} in ${Math.round(seconds)} s`;
  if (isLocalJob(jobId)) {
    context.log.warn(LOCAL_MODE);
    return found;
  }
  for (const tool of ["yarn", "mapred"] as const) {
    if (!findTool(tool))
      context.log.warn(`without the ${tool} command on PATH, jobs that are left behind cannot be killed.`);
  }
  return `${found}, so Node runs on the worker that took it`;
}

export const HADOOP_CHECKS: Check[] = [
  NODE_CHECK,
  { name: "Java", run: checkJava },
  { name: "Hadoop", run: checkHadoop },
  { name: "streaming jar", run: async ({ streamingJar }) => escapeControls(requireStreamingJar(streamingJar)) },
  {
    name: "work folder",
    needsOthers: true,
    run: async ({ workDir, defines }, context): Promise<string> =>
      probeWorkFolder(workDir ?? (await findDefaultWorkFolder(context, defines)), context),
  },
  { name: "a real job", needsOthers: true, run: checkJob },
];
