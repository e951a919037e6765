import { closeSync, openSync, readSync } from "node:fs";

/** Where a source's bytes come from. */
export interface ByteSource {
  /** Puts some bytes into a buffer that is not empty, and returns how many: 0 at the end. */
  read(into: Uint8Array): number | Promise<number>;
  close(): void | Promise<void>;
}

/** Bytes that are read in order, straight into the caller's buffer, and that can be put back. */
export class ByteReader {
  private readonly returned: Uint8Array[] = [];
  private isDrained = false;

  constructor(private readonly source: ByteSource) {}

  /** Fills a buffer and returns its length; less only at the end. */
  async fill(into: Uint8Array): Promise<number> {
    const { returned } = this;
    let length = 0;
    while (length < into.length) {
      const waiting = returned.pop();
      if (waiting) {
        const count = Math.min(waiting.length, into.length - length);
        into.set(waiting.subarray(0, count), length);
        length += count;
        this.putBack(waiting.subarray(count));
      } else if (this.isDrained) break;
      else {
        const count = await this.source.read(into.subarray(length));
        this.isDrained = count === 0;
        length += count;
      }
    }
    return length;
  }

  /** The next `length` bytes, which stay to be read. */
  async peek(length: number): Promise<Buffer> {
    const bytes = await this.take(length);
    this.putBack(bytes);
    return bytes;
  }

  async take(length: number): Promise<Buffer> {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, await this.fill(bytes));
  }

  /** Makes these the next bytes. They are not copied. */
  putBack(bytes: Uint8Array): void {
    if (bytes.length > 0) this.returned.push(bytes);
  }

  async *chunks(length: number): AsyncIterable<Buffer> {
    for (let chunk = await this.take(length); chunk.length > 0; chunk = await this.take(length)) yield chunk;
  }

  async close(): Promise<void> {
    this.isDrained = true;
    await this.source.close();
  }
}

/** `stop` ends whatever feeds the chunks, so that a read that waits for one returns. */
export function sourceOfChunks(chunks: AsyncIterable<Uint8Array>, stop?: () => void | Promise<void>): ByteSource {
  const iterator = chunks[Symbol.asyncIterator]();
  let rest: Uint8Array = new Uint8Array(0);
  return {
    async read(into: Uint8Array): Promise<number> {
      while (rest.length === 0) {
        const next = await iterator.next();
        if (next.done) return 0;
        rest = next.value;
      }
      const count = Math.min(rest.length, into.length);
      into.set(rest.subarray(0, count));
      rest = rest.subarray(count);
      return count;
    },
    async close(): Promise<void> {
      await stop?.();
      await iterator.return?.().catch((): void => {});
    },
  };
}

/** Local files, one after the other. They are read straight into the caller's buffer. */
export function sourceOfFiles(paths: string[]): ByteSource {
  const left = [...paths];
  let descriptor: number | undefined;
  const close = (): void => {
    if (descriptor !== undefined) closeSync(descriptor);
    descriptor = undefined;
  };
  return {
    read(into: Uint8Array): number {
      for (; descriptor !== undefined || left.length > 0; close()) {
        descriptor ??= openSync(left.shift() as string, "r");
        const count = readSync(descriptor, into);
        if (count > 0) return count;
      }
      return 0;
    },
    close,
  };
}
