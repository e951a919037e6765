import { growTo } from "../numbering/grow";

/** How the links' values were written, where that is not how they are compared. Text is latin1. */
export class WrittenValues {
  /** For each link, where its text ends. That of the link before says where it starts. */
  private ends: Float64Array = new Float64Array(0);
  private text: Uint8Array = new Uint8Array(0);
  private count = 0;
  private length = 0;

  get bytes(): number {
    return 8 * this.count + this.length;
  }

  /** For the next link. */
  add(written = ""): void {
    this.ends = growTo(this.ends, this.count + 1);
    this.text = growTo(this.text, this.length + written.length);
    for (let at = 0; at < written.length; at++) this.text[this.length++] = written.charCodeAt(at);
    this.ends[this.count++] = this.length;
  }

  /** With a blank for each control character, which would break a line or a column. */
  of(link: number): string | undefined {
    const written = Buffer.from(this.text.subarray(link === 0 ? 0 : this.ends[link - 1], this.ends[link]));
    return written.toString("latin1").replace(/[\x00-\x1f\x7f]/g, " ") || undefined;
  }
}
