// Placeholders: what people and programs write where they have no value. They link nothing.
import { createHash } from "node:crypto";
import type { Kernel } from "../../kernels/kernel";
import { CASELESS_BITS, END, START } from "../../kernels/layout";
import { type Column, lengthOf, textOf } from "../columns/column";
import { listMarkers } from "../common/ids";
import type { PlaceholderRule } from "../common/linking";
import { listWith } from "./cells";

/** Besides the markers of missing IDs. */
const MORE_WORDS: string[] = [
  ..."unknown false missing empty blank tbd n.a n.a. n\\a".split(" "),
  ...["not available", "not applicable", "not provided", "not known", "not set", "(not set)", "(none)", "(unknown)"],
];
const DIGESTS: string[] = ["md5", "sha1", "sha224", "sha256", "sha384", "sha512"];
/** No word or digest is longer. */
const LONGEST_WORD = 128;
const LEAST_ZEROS = 6;
/** A letter or a digit but 0, or what stands for a byte that is not UTF-8. */
const SUBSTANCE = /(?!0)[\p{L}\p{N}\ufffd]/u;

/** Some platforms forbid some of the algorithms. */
function digestNothing(algorithm: string): Buffer[] {
  try {
    return [createHash(algorithm).digest()];
  } catch {
    return [];
  }
}

export class Placeholders {
  /** In lower case. */
  private readonly words = new Set([...listMarkers(), ...MORE_WORDS].map((word: string): string => word.toLowerCase()));
  private readonly spelledDigests: Set<string>;
  private readonly binaryDigests: Set<string>;
  /** Has the entry of each of those. */
  private readonly table: Uint8Array = new Uint8Array(2 ** CASELESS_BITS);

  constructor(private readonly kernel: Kernel) {
    const digests = DIGESTS.flatMap(digestNothing);
    const spell = (encoding: BufferEncoding): string[] => digests.map((digest: Buffer) => digest.toString(encoding));
    const spelled = [...spell("hex"), ...spell("base64"), ...spell("base64url")];
    this.spelledDigests = new Set(spelled.map((text: string): string => text.toLowerCase()));
    this.binaryDigests = new Set(spell("latin1"));
    for (const text of [...this.words, ...this.spelledDigests, ...this.binaryDigests])
      this.table[kernel.withScratch(() => kernel.run.findCaselessEntry(kernel.putText(text), text.length))] = 1;
  }

  /** The placeholders among compared values. */
  find({ first, count, isBinary }: Column, rule: PlaceholderRule): Int32Array {
    const { kernel } = this;
    if (rule === "none") return new Int32Array(0);
    const table = kernel.put(this.table);
    const candidates = listWith(kernel, count, (list) => kernel.run.screenValues(4 * first, count, table, list));
    return candidates.filter((cell: number): boolean =>
      isBinary ? this.binaryDigests.has(textOf(kernel, cell, LONGEST_WORD)) : this.isPlaceholder(cell, rule),
    );
  }

  private isPlaceholder(cell: number, rule: PlaceholderRule): boolean {
    const { kernel } = this;
    const text = kernel.bytes.toString("utf8", kernel.words[cell + START], kernel.words[cell + END]);
    if (!SUBSTANCE.test(text)) {
      const zeros = text.replace(/[^0]/g, "").length;
      return zeros === 0 || zeros >= LEAST_ZEROS;
    }
    if (lengthOf(kernel, cell) > LONGEST_WORD) return false;
    const lower = text.toLowerCase();
    return this.spelledDigests.has(lower) || (rule === "all" && this.words.has(lower));
  }
}
