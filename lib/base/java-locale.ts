// Java reads its arguments in the locale's encoding, and writes `?` for each letter that this lacks. Cron and most
// NodeManagers have no locale, so every JVM that is given a path gets one from here.
import { spawnSync } from "node:child_process";
import { CcfError, Exit } from "./errors";

/** No encoding but UTF-8 passes this text on unchanged. */
export const LOCALE_PROBE = "ö张";

/** With these a JVM prints UTF-8 in any locale. Up to Java 17, it also gives its children their variables in UTF-8. */
export const UTF8_JVM: string[] = ["file", "sun.stdout", "stdout", "sun.stderr", "stderr"].map(
  (name: string): string => `-D${name}.encoding=UTF-8`,
);

/** Nearly every Linux has this one, also those without a `locale` command. */
export const USUAL_LOCALE = "C.UTF-8";

let installed: string | undefined;
let isProven = false;

export function isAscii(text: string): boolean {
  return !/[^\x00-\x7f]/.test(text);
}

/** A UTF-8 locale that this machine has. The user's own may name one that is not installed. */
export function findUtf8Locale(): string {
  if (installed) return installed;
  const names = spawnSync("locale", ["-a"], { encoding: "latin1" }).stdout?.match(/^\w+\.utf-?8$/gim) ?? [];
  const find = (start: string): string | undefined => names.find((name: string): boolean => name.startsWith(start));
  installed = find("C.") ?? find("en_US.") ?? find("") ?? USUAL_LOCALE;
  return installed;
}

/**
 * Fails unless Hadoop would get these arguments as they are. Before the first that is not ASCII, it has `fsShell`, the
 * words of `hadoop fs`, print one back.
 */
export function checkArguments(args: string[], [command, ...fsShell]: string[], env: NodeJS.ProcessEnv): void {
  if (isProven || args.every(isAscii)) return;
  // Without a %, -stat takes its format for a path.
  const probe = [...fsShell, "-stat", `ccf-locale:${LOCALE_PROBE}%n`, "file:///"];
  const { stdout } = spawnSync(command, probe, { env, encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] });
  isProven = stdout?.includes(`ccf-locale:${LOCALE_PROBE}`) ?? false;
  if (isProven) return;
  const problem = stdout?.includes("ccf-locale:")
    ? `Java has no UTF-8 locale here. Install ${USUAL_LOCALE}, and set no other LC_ALL in hadoop-env.sh`
    : "hadoop fs does not work here. To see why, run hadoop fs -stat file:///";
  throw new CcfError(Exit.failed, `Hadoop cannot be given a path that is not ASCII, as ${problem}.`);
}
