// Pipes that must be read more than once.
import { createReadStream, createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { InputError } from "../../lib/base/errors";
import type { Context } from "../base/log";
import { nameOf, STDIN } from "./files";
import { findStream } from "./listing/list";

/** Lends `read` the same paths, but with a temporary file for each that is a pipe. Its errors name the pipe. */
export async function withSavedPipes<T>(
  paths: string[],
  context: Context,
  read: (saved: string[]) => Promise<T>,
): Promise<T> {
  let folder: string | undefined;
  const saved = [...paths];
  try {
    for (const [i, path] of paths.entries()) {
      const pipe = await findStream(path, context);
      if (pipe === undefined) continue;
      folder ??= mkdtempSync(join(tmpdir(), "ccf-pipes-"));
      saved[i] = join(folder, String(i));
      const source = pipe.path === STDIN ? process.stdin : createReadStream(pipe.path);
      await pipeline(source, createWriteStream(saved[i]), { signal: context.signal });
    }
    return await read(saved);
  } catch (error) {
    const at = error instanceof InputError ? saved.findIndex((path) => nameOf(path) === error.fault.file) : -1;
    if (!(error instanceof InputError) || at < 0) throw error;
    throw new InputError({ ...error.fault, file: nameOf(paths[at]) }, error.exitCode, { cause: error });
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}
