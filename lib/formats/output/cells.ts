// What the two forms of CSV share. The kernel copies the cells that are plain, and leaves each other cell to the form.
import { COMMA, CR, findControl, LF, TAB } from "../../base/bytes";
import { getKernel } from "../../kernels/kernel";
import type { Encoded, EncodedSink, LineEncoder } from "./form";
import { IS_START } from "./formulas";

/** No form makes a cell and its separator more than so many times as long. */
const MOST_GROWTH = 10;
/** In `shortest`: no cell that starts with this byte is plain. */
export const NEVER_PLAIN = 255;

/** Which cells are plain, and how those are written. None that holds a quote is. */
export interface PlainCells {
  /** What comes before and after each, up to four characters. */
  open: string;
  close: string;
  /** A plain cell does not hold this character, and is no longer than this. */
  oddCharacter: string;
  longest: number;
  /** For each of the 256 first bytes, the least length of a plain cell. */
  shortest: Uint8Array;
}

function wordOf(text: string): number {
  return Buffer.from(text.padEnd(4, "\0")).readInt32LE();
}

export abstract class CellEncoder implements LineEncoder {
  constructor(
    private readonly plain: PlainCells,
    protected readonly encoded: Encoded,
    private readonly sink: EncodedSink,
  ) {}

  encode(lines: Buffer, view: DataView): void {
    this.writeLines(lines, view);
  }

  /** Returns true if a cell starts as a formula does. */
  protected writeLines(lines: Buffer, view: DataView): boolean {
    const kernel = getKernel();
    const { run, bytes } = kernel;
    const { open, close, oddCharacter, longest } = this.plain;
    const [before, after, odd] = [open, close, oddCharacter].map(wordOf);
    return kernel.withScratch((): boolean => {
      const shortest = kernel.put(this.plain.shortest);
      const starts = kernel.put(IS_START);
      const base = kernel.put(lines);
      const stop = base + lines.length;
      const out = kernel.allocate(MOST_GROWTH * lines.length);
      let to = out;
      let hasStarts = false;
      for (let at = base; at < stop; ) {
        at = run.copyPlainCells(at, stop, to, before, open.length, after, close.length, odd, longest, shortest, starts);
        to = kernel.result(0);
        this.encoded.rows += kernel.result(1);
        hasStarts ||= kernel.result(2) !== 0;
        if (at === stop) break;
        const end = findControl(view, at - base);
        to = this.endCell(lines[end], bytes, this.writeCell(lines, view, at - base, end, to));
        at = base + end + 1;
      }
      this.sink([bytes.subarray(out, to)]);
      return hasStarts;
    });
  }

  /** Writes a cell that is not plain to the kernels' memory at `to`, and returns its end there. */
  protected abstract writeCell(lines: Buffer, view: DataView, start: number, end: number, to: number): number;

  private endCell(ending: number, out: Buffer, to: number): number {
    if (ending === TAB) {
      out[to] = COMMA;
      return to + 1;
    }
    out[to] = CR;
    out[to + 1] = LF;
    this.encoded.rows++;
    return to + 2;
  }
}
