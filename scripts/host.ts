// Where a script was started, and on what.
import { availableParallelism, cpus, totalmem } from "node:os";
import { resolve } from "node:path";
import { GiB } from "../lib/base/bytes";

/** npm runs scripts in the project's root, and notes where the command was typed. */
export function resolveTyped(path: string): string {
  return resolve(process.env.INIT_CWD ?? ".", path);
}

export function describeMachine(): string {
  const memory = `${Math.round(totalmem() / GiB)} GiB`;
  return `${availableParallelism()} cores (${cpus()[0]?.model}), ${memory}, Node ${process.version}`;
}
