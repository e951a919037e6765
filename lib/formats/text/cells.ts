// The one statement of where records and cells end. Detection, the general parser and the block cutter all use it.
import { BACKSLASH, CR, LF, QUOTE, SPACE, TAB } from "../../base/bytes";
import { BLANKS, type Dialect } from "./layout";

export const COMMENT_MARKERS = "#%";

export function isBreak(byte: number): boolean {
  return byte === LF || byte === CR;
}

export function isMarker(byte: number): boolean {
  return byte === 0x23 || byte === 0x25;
}

/** Walks the records of bytes that end with a line break: LF, CRLF or a lone CR. */
export class Cells {
  /** Where the next cell starts; after a record's last cell, the next record. */
  at = 0;
  /** The cell in hand, without its quotes or the blanks outside them. */
  start = 0;
  stop = 0;
  /** How a quote is written inside the cell in hand, if that is quoted. */
  private escape: "doubled" | "backslash" | undefined;
  /** Where the record's text starts, after any byte-order mark. */
  recordStart = 0;
  /** Line breaks inside the record's quoted cells so far. */
  breaks = 0;
  /**
   * Set if a cell opens a quote that is not closed properly: `malformed` if the next quote, on a later line, does not
   * end a cell, and `open` if there is none. The record then ends with its line.
   */
  unclosed: "malformed" | "open" | undefined;
  private readonly blanks: boolean;
  private readonly separatorByte: number;
  private ended = true;

  /** Unless `spansLines`, a quote must close on its own line. */
  constructor(
    readonly bytes: Buffer,
    private readonly dialect: Dialect,
    private readonly spansLines: boolean = true,
  ) {
    this.blanks = dialect.separator === BLANKS;
    this.separatorByte = dialect.separator === "" ? -1 : dialect.separator.charCodeAt(0);
  }

  /** Starts the record at `at`. Files that were joined have byte-order marks in their middle. */
  open(at: number): void {
    const { bytes } = this;
    let start = at;
    while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
    this.at = start;
    this.recordStart = start;
    this.breaks = 0;
    this.unclosed = undefined;
    this.ended = false;
  }

  /** If the record just opened is plainly a comment, passes it and returns true. */
  passComment(): boolean {
    const { bytes } = this;
    const { comments } = this.dialect;
    const at = this.skipBlanks(this.at);
    const next = bytes[at + 1];
    const isComment = comments
      ? comments.some((marker: string): boolean => this.holds(at, marker))
      : isMarker(bytes[at]) && (next === SPACE || next === TAB || isMarker(next) || isBreak(next));
    if (isComment) this.endAt(this.findBreak(at));
    return isComment;
  }

  /** Moves to the record's next cell. False if there is none. */
  next(): boolean {
    if (this.ended) return false;
    const { bytes } = this;
    const start = this.skipBlanks(this.at);
    let end = bytes[start] === QUOTE && this.dialect.quotes ? this.takeQuoted(start) : -1;
    if (end < 0) {
      end = start;
      if (this.unclosed) end = this.findBreak(start);
      else while (!this.endsCell(end)) end++;
      let stop = end;
      while (stop > start && (bytes[stop - 1] === SPACE || bytes[stop - 1] === TAB)) stop--;
      this.start = start;
      this.stop = stop;
      this.escape = undefined;
    }
    if (this.blanks) end = this.skipBlanks(end);
    if (isBreak(bytes[end])) this.endAt(end);
    else this.at = this.blanks ? end : end + this.dialect.separator.length;
    return true;
  }

  /** The cell in hand as latin1, with its escapes undone. */
  text(): string {
    const text = this.bytes.toString("latin1", this.start, this.stop);
    if (this.escape === "backslash") return text.replace(/\\(["\\])/g, "$1");
    return this.escape ? text.replaceAll('""', '"') : text;
  }

  /** Where the text of a record that has been passed ends. */
  recordEnd(): number {
    let end = this.at;
    while (end > this.recordStart && isBreak(this.bytes[end - 1])) end--;
    return end;
  }

  findBreak(from: number): number {
    let at = from;
    while (!isBreak(this.bytes[at])) at++;
    return at;
  }

  /** Takes a wholly quoted cell and returns its end, or returns -1 if the quote is only text. */
  private takeQuoted(opening: number): number {
    const { bytes } = this;
    let closing = bytes.indexOf(QUOTE, opening + 1);
    while (closing >= 0 && bytes[closing + 1] === QUOTE) closing = bytes.indexOf(QUOTE, closing + 2);
    const breaks = closing < 0 ? 0 : this.countBreaks(opening, closing);
    const end = closing < 0 ? -1 : this.findEndAfter(closing);
    const escapedEnd = end < 0 || breaks > 0 ? this.takeEscaped(opening) : -1;
    if (escapedEnd >= 0) return escapedEnd;
    if (closing < 0 || (breaks > 0 && !this.spansLines)) {
      this.unclosed = "open";
      return -1;
    }
    if (end < 0) {
      if (breaks > 0) this.unclosed = "malformed";
      return -1;
    }
    this.start = opening + 1;
    this.stop = closing;
    this.escape = "doubled";
    this.breaks += breaks;
    return end;
  }

  /** The same for a cell on one line with `\"` for a quote, as Spark writes it. */
  private takeEscaped(opening: number): number {
    const { bytes } = this;
    let at = opening + 1;
    while (bytes[at] !== QUOTE && !isBreak(bytes[at])) at += bytes[at] === BACKSLASH && !isBreak(bytes[at + 1]) ? 2 : 1;
    const end = bytes[at] === QUOTE ? this.findEndAfter(at) : -1;
    if (end < 0) return -1;
    this.start = opening + 1;
    this.stop = at;
    this.escape = "backslash";
    return end;
  }

  /** Where the cell ends that a quote closes, or -1 if text follows the quote. */
  private findEndAfter(closing: number): number {
    const end = this.blanks ? closing + 1 : this.skipBlanks(closing + 1);
    return this.endsCell(end) ? end : -1;
  }

  private countBreaks(start: number, end: number): number {
    const { bytes } = this;
    let count = 0;
    for (let at = start; at < end; at++) if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) count++;
    return count;
  }

  private endsCell(at: number): boolean {
    const byte = this.bytes[at];
    if (byte === this.separatorByte) return this.holds(at, this.dialect.separator);
    return byte <= CR && (isBreak(byte) || (byte === TAB && this.blanks));
  }

  private holds(at: number, text: string): boolean {
    for (let i = 0; i < text.length; i++) if (this.bytes[at + i] !== text.charCodeAt(i)) return false;
    return true;
  }

  private skipBlanks(from: number): number {
    const { bytes } = this;
    let at = from;
    while ((bytes[at] === SPACE || bytes[at] === TAB) && (this.blanks || !this.endsCell(at))) at++;
    return at;
  }

  private endAt(lineBreak: number): void {
    this.at = lineBreak + (this.bytes[lineBreak] === CR && this.bytes[lineBreak + 1] === LF ? 2 : 1);
    this.ended = true;
  }
}
