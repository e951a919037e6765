// What is asked of any format when a file is opened, and what it gives.

import type { FileLayout } from "../../lib/formats";
import type { Text } from "./bytes/text";
import type { Cut } from "./cut-block";
import type { Detection, InputSettings, Precedent } from "./detect/evidence";
import type { FieldSample } from "./detect/fields";
import type { InputFile } from "./files";

export type Role = "plain" | "edges" | "nodes" | "exclude";

export interface OpenInput<Layout = FileLayout> extends Omit<Text, "encoding"> {
  path: string;
  detection: Omit<Detection, "layout"> & { layout: Layout };
  /** What a file of edges hands on to the next, unless it has only comments and blank lines. */
  precedent?: Precedent;
  /** Fills a buffer with the next whole records. */
  nextBlock(buffer: Uint8Array): Promise<Cut>;
  /** For a file whose size tells little. */
  measure?(): InputSize;
  /** For a file that the parsers read themselves: throws if it has been written to since it was listed. */
  confirm?(): void;
}

export interface InputSize {
  /** About what the wanted cells would take as text. */
  textBytes: number;
  /** How many those are. */
  values: number;
  /** What a thread needs to parse them, beyond a block. */
  threadBytes: number;
}

export interface OpenRequest {
  file: InputFile;
  role: Role;
  settings: InputSettings;
  previous?: Precedent;
  signal: AbortSignal;
  /** For a Parquet file that mappers will read. With it, only detection and `measure` work. */
  fetchFooter?(): Promise<RemoteFooter>;
}

export interface RemoteFooter {
  /** The file from its footer on. */
  tail: Buffer;
  sample: FieldSample;
}
