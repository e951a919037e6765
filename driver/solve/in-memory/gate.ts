const INSIDE = 0;
const CLOSED = 1;

/** A readers-writer lock for threads: many may be inside at once, or one alone. */
export class Gate {
  readonly state: Int32Array;

  /** With another thread's `state`, this is the same gate. */
  constructor(state: Int32Array = new Int32Array(new SharedArrayBuffer(8))) {
    this.state = state;
  }

  enter(): void {
    for (;;) {
      Atomics.add(this.state, INSIDE, 1);
      if (Atomics.load(this.state, CLOSED) === 0) return;
      this.leave();
      Atomics.wait(this.state, CLOSED, 1);
    }
  }

  leave(): void {
    const { state } = this;
    if (Atomics.sub(state, INSIDE, 1) === 1 && Atomics.load(state, CLOSED) === 1) Atomics.notify(state, INSIDE);
  }

  /** Runs `action` with nobody inside. The caller must be outside. */
  alone<T>(action: () => T): T {
    const { state } = this;
    while (Atomics.compareExchange(state, CLOSED, 0, 1) !== 0) Atomics.wait(state, CLOSED, 1);
    try {
      for (let inside = Atomics.load(state, INSIDE); inside > 0; inside = Atomics.load(state, INSIDE)) {
        Atomics.wait(state, INSIDE, inside);
      }
      return action();
    } finally {
      Atomics.store(state, CLOSED, 0);
      Atomics.notify(state, CLOSED);
    }
  }
}
