// Compression, known by a file's first bytes. gzip is inflated on Node's thread pool, the rest by the system's tools.
import { type Duplex, pipeline } from "node:stream";
import { KiB, MiB } from "../../../lib/base/bytes";
import { CcfError, codeOf, Exit, InputError, messageOf } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import { ByteReader, supplyOfChunks } from "./byte-reader";

export type Compression = "gzip" | "bzip2" | "xz" | "zstd";

const SIGNATURES: [Compression, RegExp][] = [
  ["gzip", /^\x1f\x8b/],
  ["bzip2", /^BZh[1-9](1AY&SY|\x17rE8P\x90)/],
  ["xz", /^\xfd7zXZ\0/],
  // Parallel zstd starts with a frame to be skipped.
  ["zstd", /^(\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)/],
];

/** A gzip file up to this size is inflated in one call, which suits a folder of small parts. */
const SMALL_GZIP_BYTES: number = 16 * KiB;
/** Each chunk costs a turn of the event loop, which a busy parser on this thread makes rare. */
const CHUNK_BYTES: number = MiB;
const READ_AHEAD_BYTES: number = 4 * MiB;

export function findCompression(head: Buffer): Compression | undefined {
  const start = head.toString("latin1", 0, 10);
  return SIGNATURES.find(([, signature]): boolean => signature.test(start))?.[0];
}

/** `name` is for messages. */
export function decompress(source: ByteReader, kind: Compression, name: string, signal: AbortSignal): ByteReader {
  const stopper = new AbortController();
  const stop = async (): Promise<void> => {
    stopper.abort();
    await source.close();
  };
  const chunks = kind === "gzip" ? inflate(source, name) : runTool(source, kind, name, signal, stopper.signal);
  return new ByteReader(supplyOfChunks(chunks, stop));
}

function describeDamage(name: string, kind: Compression, isCut: boolean, detail: string): CcfError {
  const cause = isCut
    ? `a truncated ${kind} file: it ends in mid-stream`
    : `a damaged ${kind} file (${escapeControls(detail)})`;
  return new InputError({ file: name, cause: `this is ${cause}`, remedy: "Copy or download it again." });
}

async function* inflate(source: ByteReader, name: string): AsyncIterable<Buffer> {
  const { createGunzip, gunzipSync } = await import("node:zlib");
  // zlib takes a zero byte after a member for the end of the file, and drops whatever follows.
  let offset = 0;
  let lastFilled = -1;
  const watch = (chunk: Buffer): Buffer => {
    const last = chunk.findLastIndex((byte: number): boolean => byte !== 0);
    if (last >= 0) lastFilled = offset + last;
    offset += chunk.length;
    return chunk;
  };
  let used: number;
  try {
    if ((await source.peek(SMALL_GZIP_BYTES)).length < SMALL_GZIP_BYTES) {
      const whole = watch(await source.take(SMALL_GZIP_BYTES));
      const { buffer, engine } = gunzipSync(whole, { info: true }) as unknown as Inflated;
      used = engine.bytesWritten;
      yield buffer;
    } else {
      const gunzip = createGunzip({ chunkSize: CHUNK_BYTES, readableHighWaterMark: READ_AHEAD_BYTES } as object);
      const fed = feedAll(source, watch, gunzip);
      fed.catch((error: Error): unknown => gunzip.destroy(error));
      yield* gunzip;
      await fed;
      used = gunzip.bytesWritten;
    }
  } catch (error) {
    if (!codeOf(error)?.startsWith("Z_")) throw error;
    throw describeDamage(name, "gzip", codeOf(error) === "Z_BUF_ERROR", messageOf(error));
  }
  if (lastFilled >= used) throw describeDamage(name, "gzip", false, "other bytes follow its end");
}

/** Not `pipeline`: the source is watched to its end even if the stream has ended before it. */
async function feedAll(source: ByteReader, watch: (chunk: Buffer) => Buffer, stream: Duplex): Promise<void> {
  let resume = (): void => {};
  stream.on("close", (): void => resume());
  for await (const chunk of source.chunks(CHUNK_BYTES)) {
    watch(chunk);
    if (stream.errored) return;
    if (stream.destroyed) continue;
    await new Promise<void>((resolve): void => {
      resume = resolve;
      stream.write(chunk, (): void => resolve());
    });
  }
  stream.end();
}

interface Inflated {
  buffer: Buffer;
  engine: { bytesWritten: number };
}

async function* runTool(
  source: ByteReader,
  kind: Compression,
  name: string,
  signal: AbortSignal,
  closed: AbortSignal,
): AsyncIterable<Buffer> {
  const { describeEnding, startChild } = await import("../../base/child");
  const { process: tool, ended } = startChild(kind, ["-dc"], { signal, stdin: "pipe", stdout: "pipe" });
  closed.addEventListener("abort", (): void => void tool.kill());
  let readError: unknown;
  const feed = async function* (): AsyncIterable<Buffer> {
    try {
      yield* source.chunks(256 * KiB);
    } catch (error) {
      readError = error;
    }
  };
  // A tool that stops early says why by its exit code.
  if (tool.stdin) pipeline(feed, tool.stdin, (): void => {});
  yield* tool.stdout ?? [];
  const ending = await ended.catch((error: unknown): never => {
    const message = `${name}: this is a ${kind} file, and ${messageOf(error)} Install it, or decompress the file first.`;
    throw new CcfError(Exit.failed, message, { cause: error });
  });
  signal.throwIfAborted();
  if (readError) throw readError;
  if (ending.code === null) throw new CcfError(Exit.failed, `${name}: ${kind} ended with ${describeEnding(ending)}.`);
  const said = ending.lastLines.find((line: string): boolean => line.trim() !== "")?.trim() ?? describeEnding(ending);
  // bzip2 exits 0 when it drops what follows a stream.
  if (ending.code !== 0 || /trailing garbage/.test(said)) {
    throw describeDamage(name, kind, /unexpected|premature/i.test(said), said);
  }
}
