import { KiB, LF } from "../../../lib/base/bytes";
import { InputError, usageError } from "../../../lib/base/errors";
import { quote } from "../../../lib/base/text";
import type { Encoding } from "../../../lib/formats/text/layout";
import { ByteReader, sourceOfChunks } from "./byte-reader";

export interface NamedEncoding extends Encoding {
  name: string;
}

const BYTE_ORDER_MARKS: [string, string][] = [
  ["\xef\xbb\xbf", "UTF-8"],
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

/** The byte-order mark comes before `--encoding`, since the files of a run may differ. `name` is the file's. */
export function chooseEncoding(head: Buffer, given: NamedEncoding | undefined, name: string): NamedEncoding {
  const marked = BYTE_ORDER_MARKS.find(([mark]): boolean => head.toString("latin1", 0, 4).startsWith(mark))?.[1];
  if (marked && marked !== "UTF-8") return { name: marked, kind: "decoded" };
  if (given?.kind === "bytes") return given;
  if (marked || !given) return { name: "UTF-8", kind: "utf8" };
  // Any bytes decode as UTF-16, but each of its line breaks has a zero.
  if (!isWide(given) || head.includes(0) || !head.includes(LF)) return given;
  const remedy = "Leave out --encoding, or start this file with a byte-order mark.";
  throw new InputError({ file: name, cause: `this is not ${given.name} text, as --encoding says`, remedy });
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
