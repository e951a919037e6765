// `ccf pairs`: the input as plain pairs, whose components are those of `ccf run`.

import { usageError } from "../../lib/base/errors";
import type { Order } from "../../lib/ids/order";
import type { RowWriter } from "../../lib/rows/row-writer";
import type { InputOptions } from "../base/input-options";
import type { Context } from "../base/log";
import { printAll } from "../base/stdout";
import type { ReadTotals } from "../input/messages";
import { readPairs } from "../input/read-pairs";
import { streamRows } from "../jobs/job-input";
import { GraphIds } from "./graph-ids";
import { TableBudget } from "./numbering/budget";
import { needsAllPairs, PairList } from "./numbering/pair-list";

export interface PairsOptions extends InputOptions {
  order?: Order;
  memory?: number;
}

const MEMORY_ADVICE =
  "With --link-on, --max-degree or a rule, ccf pairs holds 16 to 40 bytes for each link, and 50 to 100 for each ID or value.";

/** What links a record, or whether a link is cut, is known only at the end of the input. */
async function writeResolved(
  inputs: string[],
  options: PairsOptions,
  context: Context,
  out: RowWriter,
  afterBlock: () => Promise<void>,
): Promise<ReadTotals> {
  const ids = new GraphIds(new TableBudget(options.memory, MEMORY_ADVICE), 0);
  const compare = (a: number, b: number): number => ids.compare(a, b, options.order ?? "natural");
  const pairs = new PairList(ids, compare);
  const { totals, verdicts } = await pairs.read(inputs, options, context);
  for await (const ends of pairs.resolve(verdicts, (a, b) => compare(a, b) < 0, context.signal)) {
    for (let i = 0; i < ends.length; i += 2) {
      ids.addTo(out.batch, ends[i]);
      ids.addTo(out.batch, ends[i + 1]);
      out.batch.endPair();
    }
    out.batch.flush();
    await afterBlock();
  }
  return totals;
}

export async function printPairs(inputs: string[], options: PairsOptions, context: Context): Promise<void> {
  if (options.thresholds) throw usageError("pairs prints one graph. Give --min-score for --thresholds.");
  await streamRows(
    (out, afterBlock) =>
      needsAllPairs(options)
        ? writeResolved(inputs, options, context, out, afterBlock)
        : readPairs(inputs, options, context, out.batch, { afterBlock }),
    (pieces) => printAll(pieces, context.signal),
  );
}
