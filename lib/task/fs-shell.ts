// How a task starts `hadoop fs`.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { checkArguments, findUtf8Locale, UTF8_JVM } from "../base/java-locale";

/** Beside the task's own JVM, in its container. */
const SMALL_JVM: string[] = [
  "-Xmx192m",
  "-XX:+UseSerialGC",
  "-XX:TieredStopAtLevel=1",
  "-XX:CompressedClassSpaceSize=96m",
  "-XX:ReservedCodeCacheSize=32m",
];

/** A container has Hadoop's class path and the job's settings, but may have no `hadoop` command. */
function findFsShell(hadoop: string): string[] {
  const { CONTAINER_ID, CLASSPATH, JAVA_HOME } = process.env;
  if (!CONTAINER_ID || !CLASSPATH) return [hadoop, "fs"];
  const java = JAVA_HOME ? join(JAVA_HOME, "bin", "java") : "java";
  const settings = existsSync("job.xml") ? ["-conf", "job.xml"] : [];
  return [java, ...SMALL_JVM, ...UTF8_JVM, "org.apache.hadoop.fs.FsShell", ...settings];
}

/** What to spawn for `hadoop fs ARGS`. `hadoop` is the driver's own command, which serves tasks in local mode. */
export function prepareFsCall(
  hadoop: string,
  args: string[],
): { command: string; args: string[]; env: NodeJS.ProcessEnv } {
  const fsShell = findFsShell(hadoop);
  const env = {
    ...process.env,
    // Without Kerberos a container runs as the NodeManager's user, and only Hadoop's own task acts as the job's.
    HADOOP_USER_NAME: process.env.mapreduce_job_user_name,
    LC_ALL: findUtf8Locale(),
    MALLOC_ARENA_MAX: "1",
  };
  checkArguments(args, fsShell, env);
  return { command: fsShell[0], args: [...fsShell.slice(1), ...args], env };
}
