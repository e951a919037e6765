// Repeats a job with the same settings, splits and shuffled records, but `cat` for tasks, to show what the engine costs.
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import { bundlePath } from "../../driver/base/paths";
import { shellWords } from "../../driver/base/shell";
import type { Bench } from "./bench";
import { listParts } from "./labels";
import { measure } from "./measure";

/** Puts a `hadoop` first on PATH that notes the arguments of each job in `folder`, and then runs the real one. */
export function recordJobs(folder: string, env: Record<string, string>): Record<string, string> {
  mkdirSync(join(folder, "calls"), { recursive: true });
  const script = [
    "#!/bin/sh",
    `calls=${shellWords([join(folder, "calls")])} PATH=${shellWords([env.PATH])}`,
    `[ "$1" != jar ] || printf '%s\\0' "$@" >"$calls/$(($(ls "$calls" | wc -l)))"`,
    'exec hadoop "$@"',
  ];
  writeFileSync(join(folder, "hadoop"), `${script.join("\n")}\n`, { mode: 0o755 });
  return { ...env, PATH: folder + delimiter + env.PATH };
}

/** The arguments of the recorded jobs, in order, with paths into the one work folder that is now below `workDir`. */
export function readRecordedJobs(folder: string, workDir: string): string[][] {
  const [kept] = readdirSync(workDir);
  return readdirSync(join(folder, "calls")).map((_, index) =>
    readFileSync(join(folder, "calls", String(index)), "utf8")
      .replace(/ccf-work-[^/]+/g, kept)
      .split("\0")
      .slice(0, -1),
  );
}

function valuesOf(flag: string, args: string[]): string[] {
  return args.filter((_, index) => args[index - 1] === flag);
}

function sumSizes(files: string[]): number {
  return files.reduce((sum, file) => sum + statSync(file).size, 0);
}

/** Runs a job's mapper by hand, untimed, and returns the seconds that the job takes on the result with `cat`. */
export async function timeWithCat(
  args: string[],
  env: Record<string, string>,
  folder: string,
  bench: Bench,
): Promise<number> {
  const mapper = bundlePath(basename(valuesOf("-mapper", args)[0].split(" ").at(-1) ?? "", ".cjs"));
  const taskEnv = Object.fromEntries(valuesOf("-cmdenv", args).map((setting) => setting.split("=")));
  const parts = valuesOf("-input", args).flatMap((uri) => listParts(uri.replace("file://", "")));
  const records = join(folder, "records");
  mkdirSync(records);
  for (const [index, stdin] of parts.entries()) {
    const stdout = join(records, `part-${index}`);
    await measure({ argv: [process.execPath, mapper], stdin, stdout, env: taskEnv }, folder, bench);
  }
  const growth = sumSizes(listParts(records)) / sumSizes(parts);
  const swaps: Record<string, string> = {
    "-input": `file://${records}`,
    "-output": `file://${join(folder, "output")}`,
    "-mapper": "cat",
    "-reducer": "cat",
  };
  const growSplit = (arg: string): string =>
    arg.replace(/(?<=split\.m(?:in|ax)size=)\d+$/, (bytes) => String(Math.ceil(Number(bytes) * growth)));
  const withCat = args
    .map((arg, index) => swaps[args[index - 1]] ?? growSplit(arg))
    .filter((_, index) => args[index] !== "-files" && args[index - 1] !== "-files");
  return (await measure({ argv: ["hadoop", ...withCat], env }, folder, bench)).seconds;
}
