// Compressed files that mappers read in place. Hadoop notices any damage to gzip, deflate and zstd, but does not say in
// which file. Much of the damage to bzip2 it does not notice.
import { GiB, MiB } from "../../lib/base/bytes";
import type { Context } from "../base/log";
import type { ByteReader } from "./bytes/byte-reader";
import { findBzip2Fault } from "./bytes/bzip2-frames";
import { COMPRESSED_NAME, describeDamage } from "./bytes/decompress";
import { openText } from "./bytes/text";
import type { InputSettings } from "./detect/evidence";
import { type InputFile, nameOf } from "./files";
import { refuseByContent, refuseMisnamed } from "./in-place";
import { StoredFiles } from "./stored";

/** More than this would keep a run that has already failed from ending for many minutes. */
const MOST_SEARCHED_BYTES: number = 4 * GiB;

async function readEach(
  files: InputFile[],
  context: Context,
  read: (source: ByteReader, path: string) => Promise<void>,
): Promise<void> {
  const stored = new StoredFiles(files, context);
  try {
    for (const [index, { path }] of files.entries()) await read(await stored.open(index), path);
  } finally {
    await stored.close();
  }
}

export function checkBzip2Files(files: InputFile[], context: Context): Promise<void> {
  const named = files.filter(({ path }: InputFile): boolean => /\.bz2$/i.test(path));
  return readEach(named, context, async (source: ByteReader, path: string): Promise<void> => {
    const fault = await findBzip2Fault(source.chunks(MiB));
    if (fault === "no header") refuseMisnamed(path);
    if (fault) throw describeDamage(nameOf(path), "bzip2", fault === "cut short", fault);
  });
}

/** After a mapper has failed on one of the files: decompresses them here, which fails with that file's name. */
export async function nameDamagedFile(files: InputFile[], settings: InputSettings, context: Context): Promise<void> {
  const compressed = files.filter(({ path }: InputFile): boolean => COMPRESSED_NAME.test(path));
  if (compressed.reduce((sum: number, { bytes }: InputFile): number => sum + bytes, 0) > MOST_SEARCHED_BYTES) return;
  context.log.progress({ step: "looking for the damaged file" });
  await readEach(compressed, context, async (stored: ByteReader, path: string): Promise<void> => {
    const text = await openText(stored, nameOf(path), settings, context.signal);
    try {
      refuseByContent({ ...text, path });
      for await (const _ of text.source.chunks(MiB));
    } finally {
      await text.source.close();
    }
  });
}
