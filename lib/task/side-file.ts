// A file that a task writes itself, beside its output. Streaming's own output is lines: it turns a CR into an LF, and ends
// with one. A file in the attempt's folder is committed with the task, so retries and speculation leave one copy.
import { spawn } from "node:child_process";
import { pipeline } from "node:stream/promises";
import { messageOf } from "../base/errors";
import { prepareFsCall } from "./fs-shell";

const KEPT_LOG = 2000;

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
  const { mapreduce_task_partition: partition = "0" } = process.env;
  const path = `${findAttemptFolder(folder)}/part-${partition.padStart(5, "0")}${extension}`;
  const { command, args, env } = prepareFsCall(hadoop, ["-put", "-d", "-", path]);
  const child = spawn(command, args, { env, stdio: ["pipe", "ignore", "pipe"] });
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
