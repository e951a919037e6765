import type { Channel } from "../blocks/channel";
import { Id } from "../ids/id";

const MOST_COUNT: number = 2 ** 30;

/**
 * Counts one ID, or one pair, for as long as it comes in a row, and then writes it once with its count for a last field.
 * That spares the reducer of a giant component, which adds up the counts.
 */
export class RepeatCounter {
  private readonly first: Id = new Id();
  private readonly second: Id = new Id();
  private readonly field: Id = new Id();
  private isPair = false;
  private count = 0;

  constructor(private readonly out: Channel) {}

  add(first: Id, second?: Id): void {
    const isRepeat = this.first.equals(first) && (second === undefined || this.second.equals(second));
    if (!isRepeat || this.count === MOST_COUNT) this.flush();
    if (this.count++ > 0) return;
    this.first.hold(first);
    this.isPair = second !== undefined;
    if (second !== undefined) this.second.hold(second);
  }

  flush(): void {
    if (this.count === 0) return;
    this.field.setSmall(this.count);
    if (this.isPair) this.out.write(this.first, this.second, this.field);
    else this.out.write(this.first, this.field);
    this.count = 0;
  }
}
