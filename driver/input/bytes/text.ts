import { KiB } from "../../../lib/base/bytes";
import { isParquet } from "../../../lib/formats/parquet/layout";
import type { Encoding } from "../../../lib/formats/text/layout";
import type { ByteReader } from "./byte-reader";
import { type Compression, decompress, findCompression } from "./decompress";
import { chooseEncoding, type NamedEncoding, transcode } from "./encodings";
import { refuseBinary } from "./foreign";

const HEAD_BYTES: number = 2 * KiB;
/** A file that was compressed again by mistake is ordinary; a deeper nest is not. */
const MAX_LAYERS = 3;

/** A file's content, decompressed and in an encoding that keeps ASCII as it is. */
export interface Text {
  source: ByteReader;
  encoding: Encoding;
  /** What was undone to get it, outermost first. */
  compressions: Compression[];
  transcodedFrom?: string;
  /** Set if the content is no text after all. */
  isParquet?: boolean;
}

/** Takes over `stored`, which is closed with the text, or at once on a failure. */
export async function openText(
  stored: ByteReader,
  name: string,
  settings: { encoding?: NamedEncoding; separator?: string },
  signal: AbortSignal,
): Promise<Text> {
  let source = stored;
  try {
    const compressions: Compression[] = [];
    let head = await source.peek(HEAD_BYTES);
    for (
      let kind = findCompression(head, name);
      kind && compressions.length < MAX_LAYERS;
      kind = findCompression(head, "")
    ) {
      compressions.push(kind);
      source = decompress(source, kind, name, signal);
      head = await source.peek(HEAD_BYTES);
    }
    if (isParquet(head)) return { source, encoding: { kind: "bytes" }, compressions, isParquet: true };
    const { name: encodingName, ...encoding } = chooseEncoding(head, settings.encoding, name);
    const isTranscoded = encoding.kind === "decoded";
    if (isTranscoded) {
      source = transcode(source, { ...encoding, name: encodingName }, name);
      head = await source.peek(HEAD_BYTES);
    }
    await refuseBinary(head, name, settings.separator);
    return { source, encoding, compressions, transcodedFrom: isTranscoded ? encodingName : undefined };
  } catch (error) {
    await source.close();
    throw error;
  }
}
