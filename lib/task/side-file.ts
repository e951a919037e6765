// A file that a task writes itself, beside its output. Streaming's own output is lines: it turns a CR into an LF, and ends
// with one. A file in the attempt's folder is committed with the task, so retries and speculation leave one copy.
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { messageOf } from "../base/errors";

/** Beside the task's own JVM, in its container. */
const SMALL_JVM: string[] = [
  "-Xmx192m",
  "-XX:+UseSerialGC",
  "-XX:TieredStopAtLevel=1",
  "-XX:CompressedClassSpaceSize=96m",
  "-XX:ReservedCodeCacheSize=32m",
];
const KEPT_LOG = 2000;

/** A container has Hadoop's class path and the job's settings, but may have no `hadoop` command. */
function findFsShell(hadoop: string): string[] {
  const { CONTAINER_ID, CLASSPATH, JAVA_HOME } = process.env;
  if (!CONTAINER_ID || !CLASSPATH) return [hadoop, "fs"];
  const java = JAVA_HOME ? join(JAVA_HOME, "bin", "java") : "java";
  return [java, ...SMALL_JVM, "org.apache.hadoop.fs.FsShell", ...(existsSync("job.xml") ? ["-conf", "job.xml"] : [])];
}

/** This attempt's folder, below the job's output `folder` as the driver spells that. */
function findAttemptFolder(folder: string): string {
  const attempt = /\/_temporary\/[^/]+\/_temporary\/[^/]+$/.exec(process.env.mapreduce_task_output_dir ?? "");
  if (attempt) return folder + attempt[0];
  throw new Error("Hadoop's output committer gave this task no folder for its files. Print the labels instead.");
}

export async function writeSideFile(
  { folder, hadoop }: { folder: string; hadoop: string },
  extension: string,
  content: AsyncIterable<Buffer>,
): Promise<void> {
  const { mapreduce_task_partition: partition = "0", mapreduce_job_user_name: user } = process.env;
  const path = `${findAttemptFolder(folder)}/part-${partition.padStart(5, "0")}${extension}`;
  const [command, ...args] = findFsShell(hadoop);
  // Without Kerberos a container runs as the NodeManager's user, and only Hadoop's own task acts as the job's.
  const env = { ...process.env, HADOOP_USER_NAME: user, MALLOC_ARENA_MAX: "1" };
  const child = spawn(command, [...args, "-put", "-d", "-", path], { env, stdio: ["pipe", "ignore", "pipe"] });
  let log = "";
  child.stderr.on("data", (chunk: Buffer): void => {
    log = (log + chunk).slice(-KEPT_LOG);
  });
  const ended = new Promise<string | undefined>((resolve): void => {
    child.on("error", (error) => resolve(messageOf(error)));
    child.on("close", (code, signal) =>
      resolve(code === 0 ? undefined : log.trim() || `it ended with ${code ?? signal}`),
    );
  });
  const [fed] = await Promise.allSettled([pipeline(content, child.stdin)]);
  const failure = await ended;
  if (failure !== undefined) throw new Error(`hadoop fs -put could not write ${path}: ${failure}`);
  if (fed.status === "rejected") throw fed.reason;
}
