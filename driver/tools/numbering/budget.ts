import { MiB } from "../../../lib/base/bytes";
import { CcfError, Exit } from "../../../lib/base/errors";
import { formatCount } from "../../../lib/base/text";
import { tableBytesWithin } from "../../../lib/task/memory";
import { measureMachine } from "../../base/machine";

/** Of the machine's memory, or the container's. */
const DEFAULT_SHARE = 0.75;

/** The memory of a command that holds a whole graph. It has no slower way to fall back on, so it fails beyond it. */
export class TableBudget {
  /** What the command's tables may take together. */
  readonly bytes: number;
  private used = 0;
  private readonly processBytes: number;

  /** `advice` tells the user what the command needs memory for. */
  constructor(
    processBytes: number | undefined,
    private readonly advice: string,
  ) {
    this.processBytes = processBytes ?? DEFAULT_SHARE * measureMachine().memory;
    this.bytes = tableBytesWithin(this.processBytes);
  }

  spend(bytes: number): void {
    this.used += bytes;
    if (this.used > this.bytes) throw this.exceeded();
  }

  exceeded(): CcfError {
    const limit = `${formatCount(Math.round(this.processBytes / MiB))} MiB`;
    return new CcfError(
      Exit.failed,
      `the graph does not fit in ${limit} of memory. ${this.advice} Raise --memory, or use a larger machine.`,
    );
  }
}
