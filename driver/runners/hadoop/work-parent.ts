import { tmpdir, userInfo } from "node:os";
import { attempt } from "../../../lib/base/errors";
import { childOf, isRemote, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { askTool, isNoise, toolFailure } from "../../storage/hadoop/tools";
import { parseSettings } from "../settings";
import { parseDefines } from "./defines";

/** Hadoop prints its own configuration, and needs no cluster for that. */
async function askFileSystem({ signal }: Context): Promise<string> {
  const answer = await askTool("hadoop", ["org.apache.hadoop.conf.Configuration"], { signal, onErrorLine: isNoise });
  if (answer.code !== 0) throw toolFailure("reading Hadoop's configuration", answer);
  const settings = parseSettings(answer.output);
  const lookUp = (whole: string, name: string): string =>
    settings[name] ?? process.env[name.slice("env.".length)] ?? whole;
  const fileSystem = (settings["fs.defaultFS"] ?? "").trim().replace(/\$\{([^}]+)\}/g, lookUp);
  return isRemote(fileSystem) ? fileSystem : (settings["fs.default.name"] ?? fileSystem);
}

function nameUser(): string {
  // In a container, the user ID may have no entry in /etc/passwd.
  return process.env.HADOOP_USER_NAME ?? attempt(() => userInfo())?.username ?? String(process.getuid?.());
}

/** Where work folders go: a whole URI on the default file system or, if that is the local disk, a plain path. */
export async function findDefaultWorkFolder(context: Context, defines?: string[]): Promise<string> {
  const fileSystem = parseDefines(defines)["fs.defaultFS"] ?? (await askFileSystem(context));
  if (!isRemote(fileSystem)) return tmpdir();
  return childOf(resolvePath(fileSystem), `tmp/ccf-${nameUser().replace(/[^\w.-]/g, "-")}`);
}
