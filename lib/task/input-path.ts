// The path of a mapper's file, where its `key=value` folders are data. The task's JVM passes it on in a variable, and
// one that does not write UTF-8 would make `src=??` of both `src=张三` and `src=李四`.
import { isAscii, LOCALE_PROBE } from "../base/java-locale";
import { OFFSETS_VARIABLE } from "./offsets";
import { INPUT_FILE_VARIABLE } from "./settings";

const PROBE_VARIABLE = "CCF_LOCALE_PROBE";

/** The variables for mappers of these files. A text that takes the same way as the path shows whether that is safe. */
export function guardPaths(paths: string[]): Record<string, string> {
  const folders = paths.flatMap((path: string): string[] => path.split("/").slice(0, -1));
  const isAtRisk = folders.some((name: string): boolean => name.includes("=") && !isAscii(name));
  return isAtRisk ? { [PROBE_VARIABLE]: LOCALE_PROBE } : {};
}

/** Empty if the mapper has several files, since it is not told where each lies. */
export function readInputPath(env: NodeJS.ProcessEnv): string {
  if (env[OFFSETS_VARIABLE]) return "";
  if ((env[PROBE_VARIABLE] ?? LOCALE_PROBE) === LOCALE_PROBE) return env[INPUT_FILE_VARIABLE] ?? "";
  throw new Error(
    "this worker's Java has no UTF-8 locale, and garbles the values of key=value folders. Name one that the workers " +
      "have with -D mapreduce.map.env.LC_ALL=NAME and -D yarn.app.mapreduce.am.env.LC_ALL=NAME, or use --runner local.",
  );
}
