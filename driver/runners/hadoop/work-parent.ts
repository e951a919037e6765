import { tmpdir, userInfo } from "node:os";
import { attempt } from "../../../lib/base/errors";
import { childOf, isRemote, resolvePath } from "../../base/locations";
import type { Context } from "../../base/log";
import { askConfiguration } from "./configuration";
import { parseDefines } from "./defines";

async function askFileSystem(context: Context): Promise<string> {
  const settings = await askConfiguration(context);
  const fileSystem = settings["fs.defaultFS"] ?? "";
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
