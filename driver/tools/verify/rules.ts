// What `verify` checks of the rules by the labels alone, and which record `--label-by` chooses.
import { escapeControls } from "../../../lib/base/text";
import type { Ranking } from "../../../lib/formats/common/rule-settings";
import { compareRanks, type Rank, readRank } from "../../../lib/formats/values/rank";
import { readValueNode } from "../../../lib/ids/value-node";
import { refuseUnclearRanks } from "../../input/rule-options";
import { NONE, textOf } from "../numbering/listed-ids";
import type { RuleBook } from "../numbering/rule-book";
import type { Verdicts } from "../numbering/verdicts";
import type { IdTable } from "./id-table";
import type { LabelledGraph } from "./labelled-graph";

/** Notes each label whose nodes break a rule, once. */
export function checkRules(graph: LabelledGraph, book: RuleBook): void {
  const { ids, forest, faults } = graph;
  const isNoted = new Uint8Array(ids.count);
  for (const [breach, node] of book.findBreaches((id) => (forest.has(id) ? graph.labelOf(id) : NONE))) {
    const label = graph.labelOf(node);
    if (isNoted[label] === 1) continue;
    isNoted[label] = 1;
    faults.add(
      "broken rule",
      () => `${ids.quote(label)} has ${book.describe(breach)}, against ${escapeControls(book.nameOf(breach.rule))}`,
    );
  }
}

/** Makes a function that is negative if the first of two records has the better value, and 0 if neither has. */
export function createCompareRecords(
  ids: IdTable,
  { keys, neighbours }: Verdicts,
  { key, isLeast, dateOrder }: Ranking,
): (a: number, b: number) => number {
  const rankOf = (value: number): Rank => readRank(readValueNode(textOf(ids, value)).parts[0], dateOrder);
  function compareValues(a: number, b: number): number {
    if (a === NONE || b === NONE) return Number(a === NONE) - Number(b === NONE);
    return compareRanks(rankOf(a), rankOf(b), isLeast);
  }
  const best = new Int32Array(ids.count).fill(NONE);
  for (let value = 0; value < keys.length; value++) {
    if (keys[value] !== key) continue;
    if (rankOf(value).isUnclear) throw refuseUnclearRanks();
    for (const record of neighbours?.of(value) ?? []) if (compareValues(value, best[record]) < 0) best[record] = value;
  }
  return (a, b) => compareValues(best[a], best[b]);
}
