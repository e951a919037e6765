// Turns rows of any format into pairs: an edge, a clique's star, or a record with each of its values.
import { COLON, copyShort, PADDING, viewOf, viewOfText } from "../../base/bytes";
import { formatCount } from "../../base/text";
import { MAX_ID_BYTES } from "../../ids/order";
import type { PairBatch } from "../../ids/pair-batch";
import { isValueNode } from "../../ids/value-node";
import type { PairFilter } from "./filter";
import { findIdFault, LOOKS_LIKE_VALUE, listSuspectNulls, TOO_LONG } from "./ids";
import { type Key, type Linking, TWO_ENDS, takesLists } from "./linking";
import { RecordLinker } from "./record-linker";
import type { Fault } from "./report";
import { NO_VALUE, RowValues, ValueState } from "./row";
import { TokenFilter } from "./token-filter";
import { isRegular, mayBeDamaged } from "./value-checks";

/** Lists in a compound key give each choice of one element from each. */
const MAX_COMBINATIONS: number = 2 ** 16;

/**
 * For each row: set `filter.line`, add its values to `row`, and call `link`. If the row proves bad before that, call
 * `row.clear`. Strings are made only of the rare values that may be null, excluded or suspect.
 */
export class RowLinker {
  readonly row: RowValues;
  /** Only for records. */
  readonly records: RecordLinker | undefined;
  /** For an output of ccf, in which no ID is a usual null marker or suspect. */
  isVerbatim = false;
  private readonly batch: PairBatch;
  private readonly watched: TokenFilter;
  private readonly excluded: TokenFilter | undefined;
  private readonly keys: Key[];
  /** For each slot of IDs, its kind's word if it has one. */
  private readonly words: (DataView | undefined)[];
  private score: number = Number.NaN;
  /** For a node that is put together from several values. */
  private readonly scratch: Buffer = Buffer.alloc(MAX_ID_BYTES + PADDING);
  private readonly scratchView: DataView = viewOf(this.scratch);

  constructor(
    private readonly filter: PairFilter,
    readonly linking: Linking = filter.setup.linking ?? TWO_ENDS,
  ) {
    this.batch = filter.batch;
    this.row = new RowValues(this.linking.columns.length);
    this.watched = new TokenFilter([...filter.nulls, ...listSuspectNulls(filter.setup.nulls)]);
    this.excluded = filter.excludedTokens;
    this.keys = this.linking.keys ?? [];
    this.records = linking.keys && new RecordLinker(filter, linking.keys);
    this.words = (this.linking.kinds ?? []).map((kind): DataView | undefined =>
      typeof kind === "string" ? viewOfText(kind) : undefined,
    );
  }

  /**
   * Links the row and clears it. `score` is undefined if the run has none, and NaN if the row's is missing. A bad row
   * links nothing, and is the caller's to report.
   */
  link(score?: number): Fault | undefined {
    const fault = this.check();
    if (fault === undefined) {
      this.admit();
      this.score = score ?? Number.NaN;
      if (this.records) this.records.link(this.row, score);
      else this.linkIds(score);
    }
    this.row.clear();
    return fault;
  }

  /** Gives each value its state, and counts nothing. */
  private check(): Fault | undefined {
    const { row, linking, watched, excluded } = this;
    const { view, starts, ends, firsts, nexts, states } = row;
    let hasLists = false;
    const slots = linking.mode === "records" ? firsts.length : linking.idSlots;
    for (let slot = 0; slot < firsts.length; slot++) {
      const first = firsts[slot];
      if (first !== NO_VALUE && nexts[first] !== NO_VALUE) {
        if (!takesLists(linking, slot)) return describeList(linking, slot);
        hasLists = true;
      }
    }
    for (let slot = 0; slot < slots; slot++) {
      for (let value = firsts[slot]; value !== NO_VALUE; value = nexts[value]) {
        const start = starts[value];
        const end = ends[value];
        if (!isRegular(view, start, end)) states[value] = ValueState.irregular;
        else if (watched.mayHold(view, start, end) || mayBeDamaged(view, start, end))
          states[value] = ValueState.doubtful;
        else
          states[value] =
            !linking.kinds && excluded?.mayHold(view, start, end) ? ValueState.doubtful : ValueState.plain;
        if (slot >= linking.idSlots || (states[value] === ValueState.plain && !linking.kinds)) continue;
        const fault = this.checkId(slot, value);
        if (fault) return fault;
      }
    }
    return hasLists ? this.checkCombinations() : undefined;
  }

  private checkId(slot: number, value: number): Fault | undefined {
    const { linking } = this;
    const { states } = this.row;
    if (states[value] !== ValueState.plain) {
      const id = this.row.textOf(value);
      if (this.filter.isNull(id, this.isVerbatim) || (id === "" && linking.mode === "cliques")) return undefined;
      const cause = findIdFault(id);
      if (cause) return { cause, remedy: id === "" ? "To take empty cells as nulls, add --null ''." : undefined };
      if (linking.mode === "records" && isValueNode(id)) return LOOKS_LIKE_VALUE;
    }
    if (!linking.kinds) return undefined;
    const fault = this.checkKind(slot, value);
    if (!fault && this.excluded?.mayHold(this.scratchView, 0, this.spellWithKind(slot, value)))
      states[value] = ValueState.doubtful;
    return fault;
  }

  private checkKind(slot: number, value: number): Fault | undefined {
    const { view, starts, ends, firsts } = this.row;
    const kind = (this.linking.kinds as (string | number)[])[slot];
    const room = MAX_ID_BYTES - 1 - (ends[value] - starts[value]);
    if (typeof kind === "string") return kind.length > room ? { cause: TOO_LONG } : undefined;
    const own = firsts[kind];
    const mayBeNull =
      own === NO_VALUE || starts[own] === ends[own] || this.watched.mayHold(view, starts[own], ends[own]);
    if (mayBeNull && (own === NO_VALUE || starts[own] === ends[own] || this.filter.isNull(this.row.textOf(own))))
      return { cause: "an ID has no kind" };
    if (ends[own] - starts[own] > room) return { cause: TOO_LONG };
    for (let at = starts[own]; at < ends[own]; at++) {
      const byte = view.getUint8(at);
      if (byte === COLON || byte < 0x20 || byte === 0x7f)
        return { cause: `a kind holds ${byte === COLON ? "a colon" : "a control character"}` };
    }
    return undefined;
  }

  private checkCombinations(): Fault | undefined {
    const { firsts, nexts } = this.row;
    for (const { slots, isCompound } of this.keys) {
      let combinations = 1;
      for (const slot of isCompound ? slots : []) {
        let count = 0;
        for (let value = firsts[slot]; value !== NO_VALUE; value = nexts[value]) count++;
        combinations *= count;
      }
      if (combinations > MAX_COMBINATIONS)
        return { cause: `the lists of a compound key give more than ${formatCount(MAX_COMBINATIONS)} values` };
    }
    return undefined;
  }

  /** Takes null and excluded values out of their slots. */
  private admit(): void {
    const { row, linking } = this;
    const { firsts, nexts, states } = row;
    const slots = linking.mode === "records" ? firsts.length : linking.idSlots;
    for (let slot = 0; slot < slots; slot++) {
      if (firsts[slot] === NO_VALUE) this.filter.skip("nulls");
      for (let value = firsts[slot], last = NO_VALUE; value !== NO_VALUE; value = nexts[value]) {
        if (states[value] === ValueState.plain || this.admitValue(slot, value)) last = value;
        else if (last === NO_VALUE) firsts[slot] = nexts[value];
        else nexts[last] = nexts[value];
      }
    }
  }

  private admitValue(slot: number, value: number): boolean {
    const { row, filter } = this;
    if (row.starts[value] === row.ends[value]) return filter.skip("nulls") ?? false;
    const text = row.textOf(value);
    if (filter.isNull(text, this.isVerbatim)) return filter.skip("nulls") ?? false;
    const node = this.linking.kinds ? this.scratch.toString("latin1", 0, this.spellWithKind(slot, value)) : text;
    return filter.admit(text, this.isVerbatim, node);
  }

  /** Links the first ID to each other one. An ID that links nothing is a pair with itself. */
  private linkIds(score: number | undefined): void {
    const { firsts, nexts } = this.row;
    const { idSlots } = this.linking;
    let count = 0;
    for (let slot = 0; slot < idSlots; slot++) {
      if (firsts[slot] !== NO_VALUE) count += nexts[firsts[slot]] === NO_VALUE ? 1 : 2;
    }
    const isLinked = count > 1 && this.filter.passes(score);
    let firstSlot = 0;
    let first = NO_VALUE;
    for (let slot = 0; slot < idSlots; slot++) {
      for (let value = firsts[slot]; value !== NO_VALUE; value = nexts[value]) {
        if (isLinked && first === NO_VALUE) {
          firstSlot = slot;
          first = value;
          continue;
        }
        this.addId(isLinked ? firstSlot : slot, isLinked ? first : value);
        this.addId(slot, value);
        this.endPair(slot, isLinked);
      }
    }
  }

  private addId(slot: number, value: number): void {
    const { row } = this;
    if (this.linking.kinds) this.batch.addText(this.scratchView, 0, this.spellWithKind(slot, value));
    else this.batch.add(row.view, row.starts[value], row.ends[value]);
  }

  /** Writes `KIND:ID` to the scratch, and returns its end. */
  private spellWithKind(slot: number, value: number): number {
    const { view, starts, ends, firsts } = this.row;
    const { scratchView } = this;
    const word = this.words[slot];
    const own = word ? NO_VALUE : firsts[this.linking.kinds?.[slot] as number];
    const colon = word
      ? copyShort(word, 0, word.byteLength - PADDING, scratchView, 0)
      : copyShort(view, starts[own], ends[own], scratchView, 0);
    scratchView.setUint8(colon, COLON);
    return copyShort(view, starts[value], ends[value], scratchView, colon + 1);
  }

  private endPair(slot: number, isEdge: boolean): void {
    const { filter } = this;
    if (isEdge) filter.report.edges++;
    filter.trace?.(filter.line, this.score, slot);
    this.batch.endPair();
  }
}

export function describeList({ mode, idSlots }: Linking, slot: number): Fault {
  if (slot >= idSlots) return { cause: "a kind is a list" };
  if (mode === "records") return { cause: "a record's ID is a list" };
  return { cause: "an edge's end is a list", remedy: "To link all of its elements, give --format cliques." };
}
