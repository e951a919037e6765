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
import { TableBudget } from "./numbering/budget";
import { createIdBuffer, IdTable } from "./numbering/id-table";
import { needsAllPairs, PairList } from "./numbering/pair-list";
import { createIsBefore } from "./verify/id-order";

export interface PairsOptions extends InputOptions {
  order?: Order;
  memory?: number;
}

const MEMORY_ADVICE =
  "With --link-on or --max-degree, ccf pairs holds 16 bytes for each link, and 50 to 100 for each ID or value.";

/** What links a record, or whether a node is a hub, is known only at the end of the input. */
async function writeResolved(
  inputs: string[],
  options: PairsOptions,
  context: Context,
  out: RowWriter,
  afterBlock: () => Promise<void>,
): Promise<ReadTotals> {
  const ids = new IdTable(new TableBudget(options.memory, MEMORY_ADVICE), 0);
  const pairs = new PairList(ids);
  const totals = await readPairs(inputs, options, context, (batch): void => pairs.add(ids.number(batch)));
  const isBefore = createIsBefore(ids, options.order ?? "natural");
  const id = createIdBuffer();
  for await (const ends of pairs.resolve(options, isBefore, context.signal)) {
    for (let i = 0; i < ends.length; i += 2) {
      out.copy(id, 0, ids.spell(ends[i], id, 0)).tab();
      out.copy(id, 0, ids.spell(ends[i + 1], id, 0)).endRow();
    }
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
