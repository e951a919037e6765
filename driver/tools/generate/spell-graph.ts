import { setImmediate } from "node:timers/promises";
import { LF, MiB, PADDING, TAB, viewOf } from "../../../lib/base/bytes";
import type { Context } from "../../base/log";
import type { SyntheticGraph } from "./graph";
import type { GenerateOptions } from "./options";
import { Permutation } from "./permutation";
import { Purpose, Random } from "./random";
import { createSpeller, LONGEST_ID } from "./spell-ids";

const CHUNK_BYTES: number = MiB;

/** The graph's text, in chunks of whole lines. */
export async function* spellGraph(
  graph: SyntheticGraph,
  options: GenerateOptions,
  context: Context,
): AsyncGenerator<Buffer> {
  const { seed } = options;
  const idOrder = options.shuffleIds ? new Permutation(graph.nodes, new Random(seed, Purpose.idOrder)) : undefined;
  const lineOrder = options.shuffleLines
    ? new Permutation(graph.lines, new Random(seed, Purpose.lineOrder))
    : undefined;
  const spellId = createSpeller(options.ids, graph.nodes, new Random(seed, Purpose.idDigits));
  const members = new Float64Array(graph.widest);
  let done = 0;

  function spellChunk(): Buffer {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES + graph.widest * (LONGEST_ID + 1) + PADDING);
    const view = viewOf(chunk);
    let at = 0;
    let line = done;
    for (; line < graph.lines && at < CHUNK_BYTES; line++) {
      const count = graph.fill(lineOrder ? lineOrder.at(line) : line, members);
      for (let i = 0; i < count; i++) {
        at = spellId(idOrder ? idOrder.at(members[i]) : members[i], view, at);
        chunk[at++] = i === count - 1 ? LF : TAB;
      }
    }
    done = line;
    return chunk.subarray(0, at);
  }

  while (done < graph.lines) {
    yield spellChunk();
    context.log.progress({
      step: "generating",
      fraction: done / graph.lines,
      isPrinting: options.output === undefined,
    });
    // Writes to a file never wait, and a signal is seen only between turns of the event loop.
    await setImmediate();
    context.signal.throwIfAborted();
  }
}
