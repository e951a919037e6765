// Keeps the components that no change has touched out of the entities' shuffles. Mappers are shipped a bit for the hash of
// each touched label. A component that shares such a bit by chance is shuffled with the others, and comes out as it was.
import { eachRecord } from "../blocks/block";
import { Excerpt } from "../blocks/excerpt";
import { defineKinds } from "../blocks/kinds";
import { compactLength, Id } from "../ids/id";
import { type Engine, type Records, through } from "../steps/engine";
import { defineStep, type Mapper, mapRecords } from "../steps/step";
import { SHIPPED_SHARE } from "../steps/task";
import { Change, type Changes } from "./changes";

const Kind = defineKinds("touched", { hash: ["hash"] });

/** Nothing is set aside if more than this share of the nodes has changed, or more than this many. */
const MOST_CHANGED = { share: 1 / 4, count: 2 ** 22 };
const FILTER_BYTES_PER_CHANGE = 4;

const listTouched = defineStep({
  name: "entities-touched",
  map(task): Mapper {
    const [hashes, field] = [task.out(Kind.hash), new Id()];
    return mapRecords(task, {
      [Change.moved](_node, before, after): void {
        hashes.write(field.setSmall(before.hash()));
        hashes.write(field.setSmall(after.hash()));
      },
    });
  },
});

/** The filter's length is a power of two. */
function byteOf(filter: Uint8Array, hash: number): number {
  return (hash >>> 3) & (filter.length - 1);
}

/** Keeps the nodes of the touched components, or of the others. It is shipped the filter. */
const select = defineStep<{ isTouched: boolean }>({
  name: "entities-select",
  map(task, { isTouched }): Mapper {
    const { next, shipped: filter } = task;
    const [stayed, label] = [new Excerpt(Change.stayed, next), new Id()];
    const wanted = Number(isTouched);
    function takeStayed(words: Int32Array): void {
      for (let start = 0, end = 0; start < words.length; start = end) {
        const hash = label.set(words, start + compactLength(words[start])).hash();
        end = label.at + label.length;
        end += compactLength(words[end]);
        if (((filter[byteOf(filter, hash)] >> (hash & 7)) & 1) === wanted) stayed.add(words, start, end);
      }
      stayed.send(words);
    }
    return {
      wants: (): boolean => true,
      take(block): void {
        if (block.kind === Change.stayed) takeStayed(block.words());
        else if (isTouched) next.take(block);
      },
    };
  },
});

/** Each untouched node is a record of `Change.stayed`. `nodes` counts those of the new generation. */
export async function setUntouchedAside(
  engine: Engine,
  { rows, counts }: Changes,
  nodes: number,
): Promise<{ touched: Records[]; untouched?: Records }> {
  const changed = counts.added + counts.removed + counts.relabelled;
  if (changed === 0) return { touched: [], untouched: rows };
  if (changed > Math.min(MOST_CHANGED.count, MOST_CHANGED.share * nodes)) return { touched: [rows] };
  const bytes = Math.min(2 * FILTER_BYTES_PER_CHANGE * changed, SHIPPED_SHARE * engine.taskBytes);
  const filter = new Uint8Array(2 ** Math.floor(Math.log2(bytes)));
  const mark = eachRecord((field): void => {
    const hash = field.toNumber();
    filter[byteOf(filter, hash)] |= 1 << (hash & 7);
  });
  const { output } = await engine.run(listTouched(), [rows]);
  for await (const block of engine.read(output)) mark(block);
  await engine.free(output);
  const [touched, untouched] = [true, false].map((isTouched) => through(rows, select({ isTouched }, filter)));
  return { touched: [touched], untouched };
}
