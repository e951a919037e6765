// Compression, known by a file's first bytes. gzip and deflate are inflated on Node's thread pool, the rest by the system's tools.
import { type Duplex, pipeline } from "node:stream";
import { createGunzip, createInflate, gunzipSync } from "node:zlib";
import { KiB, MiB } from "../../../lib/base/bytes";
import { CcfError, codeOf, Exit, InputError, messageOf } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import { describeEnding, startChild } from "../../base/child";
import { ByteReader, sourceOfChunks } from "./byte-reader";

export type Compression = "gzip" | "deflate" | "bzip2" | "xz" | "zstd";

export const COMPRESSED_NAME: RegExp = /\.(gz|deflate|bz2|xz|zst)$/i;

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
const STREAM_OPTIONS: object = { chunkSize: CHUNK_BYTES, readableHighWaterMark: 4 * MiB };

export function findCompression(head: Buffer, name: string): Compression | undefined {
  const start = head.toString("latin1", 0, 256);
  // Text may start as zlib's streams do, which Hadoop names `.deflate`.
  const isBinary = /[\0\x02-\x08\x0e-\x19]/.test(start) || name.endsWith(".deflate");
  if (/^x[\x01^\x9c\xda]/.test(start) && isBinary) return "deflate";
  return SIGNATURES.find(([, signature]): boolean => signature.test(start))?.[0];
}

/** `name` is for messages. */
export function decompress(source: ByteReader, kind: Compression, name: string, signal: AbortSignal): ByteReader {
  const stopper = new AbortController();
  const stop = async (): Promise<void> => {
    stopper.abort();
    await source.close();
  };
  const chunks =
    kind === "gzip"
      ? gunzip(source, name)
      : kind === "deflate"
        ? inflate(source, name)
        : runTool(source, kind, name, signal, stopper.signal);
  return new ByteReader(sourceOfChunks(chunks, stop));
}

export function describeDamage(name: string, kind: Compression, isCut: boolean, detail: string): CcfError {
  const cause = isCut
    ? `a truncated ${kind} file: it ends in mid-stream`
    : `a damaged ${kind} file (${escapeControls(detail)})`;
  return new InputError({ file: name, cause: `this is ${cause}`, remedy: "Copy or download it again." });
}

function explainZlib(error: unknown, name: string, kind: Compression): unknown {
  const code = codeOf(error);
  return code?.startsWith("Z_") ? describeDamage(name, kind, code === "Z_BUF_ERROR", messageOf(error)) : error;
}

/** zlib stops at the end of a stream, and parts that were joined have several. */
async function* inflate(source: ByteReader, name: string): AsyncIterable<Buffer> {
  while ((await source.peek(1)).length > 0) {
    const stream = createInflate(STREAM_OPTIONS);
    const feed = async (): Promise<void> => {
      let offered = 0;
      for await (const chunk of source.chunks(64 * KiB)) {
        offered += chunk.length;
        await writeChunk(stream, chunk);
        if (stream.bytesWritten === offered) continue;
        source.putBack(chunk.subarray(stream.bytesWritten - offered));
        break;
      }
      stream.end();
    };
    const fed = feed().catch((error: Error): unknown => stream.destroy(error));
    try {
      yield* stream;
      await fed;
    } catch (error) {
      throw explainZlib(error, name, "deflate");
    }
  }
}

async function* gunzip(source: ByteReader, name: string): AsyncIterable<Buffer> {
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
      const stream = createGunzip(STREAM_OPTIONS);
      const fed = feedAll(source, watch, stream);
      fed.catch((error: Error): unknown => stream.destroy(error));
      yield* stream;
      await fed;
      used = stream.bytesWritten;
    }
  } catch (error) {
    throw explainZlib(error, name, "gzip");
  }
  if (lastFilled >= used) throw describeDamage(name, "gzip", false, "other bytes follow its end");
}

/** Not `pipeline`: the source is watched to its end even if the stream has ended before it. */
async function feedAll(source: ByteReader, watch: (chunk: Buffer) => Buffer, stream: Duplex): Promise<void> {
  for await (const chunk of source.chunks(CHUNK_BYTES)) {
    watch(chunk);
    if (stream.errored) return;
    await writeChunk(stream, chunk);
  }
  stream.end();
}

/** Waits until the stream has taken the chunk, or has closed. */
function writeChunk(stream: Duplex, chunk: Buffer): Promise<void> {
  if (stream.destroyed) return Promise.resolve();
  return new Promise<void>((resolve): void => {
    const done = (): void => {
      stream.off("close", done);
      resolve();
    };
    stream.on("close", done).write(chunk, done);
  });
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
  // zstd refuses a window over 128 MiB unless it is allowed one.
  const flags = kind === "zstd" ? ["-dc", "--long=31"] : ["-dc"];
  const { process: tool, ended } = startChild(kind, flags, { signal, stdin: "pipe", stdout: "pipe" });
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
