import { CcfError, Exit } from "../../../lib/base/errors";
import { formatCount } from "../../../lib/base/text";
import type { Origins } from "../../input/read-edges";
import type { TableBudget } from "../numbering/budget";
import { growTo } from "../numbering/grow";
import { WrittenValues } from "./written";

/** Members are found by 32-bit offsets. */
const MAX_MEMBERS: number = 2 ** 31 - 2 ** 16;

/** Links that come from successive lines of one file. A clean file is one run. */
interface LineRuns {
  count: number;
  firstLinks: Int32Array;
  firstLines: Float64Array;
}

/** The input lines that link anything, numbered from 0: an edge with its two nodes, or a clique with all of its. */
export class Links {
  count = 0;
  /** The nodes of each link, one link after the other. */
  members: Int32Array = new Int32Array(0);
  memberCount = 0;
  scores: Float64Array | undefined;
  /** Only for records: the slot of each link's column. */
  slots: Uint16Array | undefined;
  readonly written: WrittenValues = new WrittenValues();
  /** Only for cliques: where each link's members start, and where the last one's end. */
  private starts: Int32Array | undefined;
  private readonly runs: LineRuns = { count: 0, firstLinks: new Int32Array(0), firstLines: new Float64Array(0) };
  private readonly files: { name: string; firstLink: number }[] = [];
  private lastLine = 0;
  /** The links from here on are pairs of `--together`. */
  firstForced: number = Number.POSITIVE_INFINITY;

  constructor(
    private readonly budget: TableBudget,
    { areCliques, areScored, areRecords }: Record<`are${"Cliques" | "Scored" | "Records"}`, boolean>,
  ) {
    if (areCliques) this.starts = new Int32Array(1);
    if (areRecords) this.slots = new Uint16Array(0);
    if (areScored) this.scores = new Float64Array(0);
  }

  /** Where a link's members start. They end at the start of `link + 1`. */
  startOf(link: number): number {
    return this.starts === undefined ? 2 * link : this.starts[link];
  }

  /** `FILE:LINE`. */
  placeOf(link: number): string {
    const { count, firstLinks, firstLines } = this.runs;
    const run = findLastAtMost(count, (i) => firstLinks[i], link);
    const file = this.files[findLastAtMost(this.files.length, (i) => this.files[i].firstLink, link)];
    return `${file.name}:${firstLines[run] + link - firstLinks[run]}`;
  }

  /** Adds a pair of `--together`, after all other links. No score is as high as its own. */
  addForced(ends: number[], { file, line }: { file: string; line: number }): void {
    this.firstForced = Math.min(this.firstForced, this.count);
    this.lastLine = Number.NaN;
    const [lines, scores] = [line, Number.POSITIVE_INFINITY].map((number) => Float64Array.of(number));
    this.add(Int32Array.from(ends), { file, lines, scores, slots: new Uint16Array(1), written: [] });
  }

  /** Takes the numbers of the ends of a batch's pairs. */
  add(ends: Int32Array, { file, lines, scores: given, slots, written }: Origins): void {
    const before = this.countBytes();
    this.makeRoom(ends.length);
    const { members, starts, scores, runs } = this;
    if (file !== this.files.at(-1)?.name) {
      this.files.push({ name: file, firstLink: this.count });
      this.lastLine = Number.NaN;
    }
    for (let i = 0; i < ends.length; i += 2) {
      if (ends[i] === ends[i + 1]) continue;
      const line = lines[i >> 1];
      if (starts === undefined || line !== this.lastLine) {
        if (line !== this.lastLine + 1) {
          runs.firstLinks[runs.count] = this.count;
          runs.firstLines[runs.count++] = line;
        }
        if (scores) scores[this.count] = given[i >> 1];
        if (this.slots) {
          this.slots[this.count] = slots[i >> 1];
          this.written.add(written[i >> 1]);
        }
        members[this.memberCount++] = ends[i];
        this.lastLine = line;
        this.count++;
      }
      members[this.memberCount++] = ends[i + 1];
      if (starts) starts[this.count] = this.memberCount;
    }
    this.budget.spend(this.countBytes() - before);
  }

  private countBytes(): number {
    const perLink = (this.starts ? 4 : 0) + (this.scores ? 8 : 0) + (this.slots ? 2 : 0);
    return 4 * this.memberCount + perLink * this.count + 12 * this.runs.count + this.written.bytes;
  }

  private makeRoom(ids: number): void {
    if (this.memberCount + ids > MAX_MEMBERS) {
      throw new CcfError(
        Exit.failed,
        `ccf explain takes at most ${formatCount(MAX_MEMBERS / 2)} edges. Give it a part of the input.`,
      );
    }
    const { runs } = this;
    this.members = growTo(this.members, this.memberCount + ids);
    this.starts &&= growTo(this.starts, this.count + ids);
    this.scores &&= growTo(this.scores, this.count + ids);
    this.slots &&= growTo(this.slots, this.count + ids);
    runs.firstLinks = growTo(runs.firstLinks, runs.count + ids);
    runs.firstLines = growTo(runs.firstLines, runs.count + ids);
  }
}

/** The last index below `count` whose key, in rising order, is at most `value`. */
function findLastAtMost(count: number, keyAt: (index: number) => number, value: number): number {
  let low = 0;
  for (let high = count; high - low > 1; ) {
    const middle = (low + high) >>> 1;
    if (keyAt(middle) <= value) low = middle;
    else high = middle;
  }
  return low;
}
