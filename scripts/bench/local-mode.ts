// Hadoop's local mode, for the suites that run jobs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { messageOf } from "../../lib/base/errors";
import { type Bench, tell, withFolder } from "./bench";
import { measure } from "./measure";

const SCRIPT: string = join(__dirname, "..", "hadoop.sh");

/** The flags of `ccf run` for Hadoop, 2 tasks at a time. */
export const ON_HADOOP: string[] = [
  "--runner",
  "hadoop",
  ...["map", "reduce"].flatMap((phase) => ["-D", `mapreduce.local.${phase}.tasks.maximum=2`]),
];

export type Env = Record<string, string>;

/** Sets up local mode, which has no daemons, and returns the variables that select it. */
async function startLocalMode(folder: string, bench: Bench): Promise<Env> {
  const script = 'settings=$(sh "$0" start local) && eval "$settings" && exec "$1" -p "JSON.stringify(process.env)"';
  const env = { CCF_HADOOP_OWNER: String(process.pid) };
  await measure({ argv: ["sh", "-c", script, SCRIPT, process.execPath], stdout: "env", env }, folder, bench);
  const started: Env = JSON.parse(readFileSync(join(folder, "env"), "utf8"));
  if (!started.HADOOP_STREAMING_JAR) throw new Error("there is no streaming jar. Set HADOOP_STREAMING_JAR.");
  return started;
}

/** Says so, and does nothing, if Hadoop cannot be had. */
export function inLocalMode(bench: Bench, action: (env: Env, folder: string) => Promise<void>): Promise<void> {
  return withFolder(bench, async (folder): Promise<void> => {
    let env: Env;
    try {
      env = await startLocalMode(folder, bench);
    } catch (error) {
      bench.signal.throwIfAborted();
      tell(`skipping Hadoop: ${messageOf(error)}`);
      return console.log("\nSkipped.");
    }
    await action(env, folder);
  });
}
