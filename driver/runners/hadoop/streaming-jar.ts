import { existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { CcfError, Exit } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import { findTool } from "../../storage/hadoop/tools";

/** Below a Hadoop home: Apache's layout, then those of packaged distributions. */
const BELOW_HOME: string[] = ["share/hadoop/tools/lib", ".", "../hadoop-mapreduce", "lib/hadoop-mapreduce"];

/** EMR, Dataproc, Cloudera and HDP. */
const VENDOR_FOLDERS: string[] = [
  "/usr/lib/hadoop-mapreduce",
  "/usr/lib/hadoop",
  "/opt/cloudera/parcels/CDH/lib/hadoop-mapreduce",
  "/usr/hdp/current/hadoop-mapreduce-client",
];

function findJarIn(folder: string): string | undefined {
  if (!existsSync(folder)) return undefined;
  const name = readdirSync(folder).find((name) =>
    /^hadoop-streaming(?!.*-(tests?|sources|javadoc)).*\.jar$/.test(name),
  );
  return name && resolve(folder, name);
}

/** The jar that the user named, or else the installation's own. */
export function findStreamingJar(given: string | undefined): string | undefined {
  const { HADOOP_STREAMING_JAR, HADOOP_HOME, HADOOP_MAPRED_HOME } = process.env;
  const named = given ?? HADOOP_STREAMING_JAR;
  if (named) return resolve(named);
  const hadoop = findTool("hadoop");
  const homes = [hadoop && dirname(dirname(realpathSync(hadoop))), HADOOP_HOME, HADOOP_MAPRED_HOME];
  const folders = homes.flatMap((home) => (home ? BELOW_HOME.map((below) => join(home, below)) : []));
  return [...folders, ...VENDOR_FOLDERS].map(findJarIn).find(Boolean);
}

export function requireStreamingJar(given: string | undefined): string {
  const jar = findStreamingJar(given);
  if (jar && existsSync(jar)) return jar;
  const cause = jar ? `the streaming jar ${quote(jar)} does not exist` : "cannot find hadoop-streaming.jar";
  const remedy = "Give its path with --streaming-jar or HADOOP_STREAMING_JAR.";
  throw new CcfError(given ? Exit.usage : Exit.failed, `${cause}. ${remedy}`);
}
