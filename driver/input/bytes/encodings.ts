import { KiB } from "../../../lib/base/bytes";
import { InputError, usageError } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import type { Encoding } from "../../../lib/formats/text/layout";
import { ByteReader, sourceOfChunks } from "./byte-reader";

export interface NamedEncoding extends Encoding {
  name: string;
}

const SAMPLE_BYTES = 1024;

const BYTE_ORDER_MARKS: [string, string][] = [
  ["\xff\xfe\0\0", "UTF-32LE"],
  ["\0\0\xfe\xff", "UTF-32BE"],
  ["\xff\xfe", "UTF-16LE"],
  ["\xfe\xff", "UTF-16BE"],
];

export function isWide({ name }: NamedEncoding): boolean {
  return /^(utf-?(16|32)|ucs-?[24])/i.test(name);
}

/** What `--encoding` means. Single-byte encodings become a table, which mappers can use too. */
export async function resolveEncoding(name: string): Promise<NamedEncoding> {
  if (name === "bytes") return { name, kind: "bytes" };
  if (/^utf-?8(-sig|-bom)?$/i.test(name)) return { name, kind: "utf8" };
  const { default: iconv } = await import("iconv-lite");
  if (!iconv.encodingExists(name) || /^(hex|base64)$/i.test(name)) {
    throw usageError(`--encoding ${quote(name)} is unknown. Try utf-8, utf-16, windows-1252 or bytes.`);
  }
  const bytes = Buffer.from(Array.from({ length: 256 }, (_, byte: number): number => byte));
  const text = iconv.decode(bytes, name);
  const isCodePage =
    text.length === 256 && text.startsWith(bytes.toString("latin1", 0, 128)) && !/^utf|^cesu/i.test(name);
  return isCodePage ? { name, kind: "code-page", upperHalf: text.slice(128) } : { name, kind: "decoded" };
}

/** UTF-16 or UTF-32, by its byte-order mark or by the zeros beside ASCII characters. */
export function findWideEncoding(head: Buffer): NamedEncoding | undefined {
  const start = head.toString("latin1", 0, SAMPLE_BYTES);
  const name = BYTE_ORDER_MARKS.find(([mark]): boolean => start.startsWith(mark))?.[1] ?? guessUtf16(head);
  return name === undefined ? undefined : { name, kind: "decoded" };
}

function guessUtf16(head: Buffer): string | undefined {
  const sample = head.subarray(0, Math.min(SAMPLE_BYTES, head.length & ~1));
  if (!sample.includes(0)) return undefined;
  const isText = (bytes: Buffer): boolean => {
    const text = bytes.toString("utf16le");
    return !/[\0\x02-\x08\x0e-\x1f]/.test(text) && (text.match(/[\t\n\r -~]/g)?.length ?? 0) >= text.length / 4;
  };
  if (isText(sample)) return "UTF-16LE";
  return isText(Buffer.from(sample).swap16()) ? "UTF-16BE" : undefined;
}

/** A source's text as UTF-8, with U+FFFD for what is not valid. `name` is the file's, for messages. */
export function transcode(source: ByteReader, encoding: NamedEncoding, name: string): ByteReader {
  const decode = async function* (): AsyncIterable<Buffer> {
    const { default: iconv } = await import("iconv-lite");
    const decoder = iconv.getDecoder(encoding.name);
    let held = "";
    let length = 0;
    for await (const chunk of source.chunks(256 * KiB)) {
      length += chunk.length;
      const text = held + decoder.write(chunk);
      // Half of a surrogate pair waits for the other half.
      held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
      yield Buffer.from(text.slice(0, text.length - held.length));
    }
    if (isWide(encoding) && length % 2 !== 0) {
      throw new InputError({
        file: name,
        cause: `this ${encoding.name} file ends in mid-character`,
        remedy: "Copy it again.",
      });
    }
    yield Buffer.from(held + (decoder.end() ?? ""));
  };
  return new ByteReader(sourceOfChunks(decode(), (): Promise<void> => source.close()));
}
