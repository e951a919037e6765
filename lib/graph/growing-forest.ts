// A `Forest` for one thread, which takes one pair at a time and need not know how many nodes will come.
import { createLock } from "../base/lock";
import { BATCH_PAIRS } from "../ids/pair-batch";
import { Forest } from "./forest";

const FIRST_NODES = 1024;
const GROWTH = 8;

interface Storage {
  words: Int32Array;
  forest: Forest;
  /** The pairs that have not been linked yet. */
  pairs: Int32Array;
}

function createStorage(nodes: number, pairs: Int32Array = new Int32Array(2 * BATCH_PAIRS)): Storage {
  const words = new Int32Array(nodes);
  return { words, forest: new Forest(words, createLock()), pairs };
}

/** Making a `Forest` takes longer than labelling a tiny graph, so the last small one is kept, empty, for the next use. */
let spare: Storage | undefined;

/** Nodes are numbered from 0, and a component's root is its lowest number. */
export class GrowingForest {
  private storage: Storage;
  private waiting = 0;
  private highest = 0;

  constructor() {
    this.storage = spare ?? createStorage(FIRST_NODES);
    spare = undefined;
  }

  link(a: number, b: number): void {
    const { pairs } = this.storage;
    pairs[this.waiting++] = a;
    pairs[this.waiting++] = b;
    this.highest = Math.max(this.highest, a, b);
    if (this.waiting === pairs.length) this.flush();
  }

  /** Returns the root of each of the first `count` nodes. The forest may not be used afterwards. */
  end(count: number): number[] {
    this.highest = Math.max(this.highest, count - 1);
    this.flush();
    const { words, forest } = this.storage;
    const roots = new Array<number>(count);
    for (let node = 0; node < count; node++) roots[node] = forest.findRoot(node);
    if (words.length === FIRST_NODES) {
      words.fill(0, 0, this.highest + 1);
      spare = this.storage;
    }
    return roots;
  }

  private flush(): void {
    const { words, pairs } = this.storage;
    if (this.highest >= words.length) {
      // The system backs only the words that get used.
      this.storage = createStorage(GROWTH * this.highest, pairs);
      this.storage.words.set(words);
    }
    this.storage.forest.linkPairs(pairs, this.waiting);
    this.waiting = 0;
  }
}
