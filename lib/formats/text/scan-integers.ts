// The fastest paths of the reader: lines that start with two small integers, straight into a batch.
import { CR, firstMarkedByte, fourDigits, LF, markNonDigit, QUOTE, SPACE, ZERO } from "../../base/bytes";
import type { PairBatch } from "../../ids/pair-batch";
import { findCellEnd, passBreak } from "./scan-cells";
import type { ScanPlan } from "./scan-plan";

const POWERS_OF_TEN: Int32Array = Int32Array.of(1, 10, 100, 1000);

/** Takes lines of two canonical integers of up to nine digits until the batch is full. Returns where it stopped. */
export function fillWithIntegerPairs(
  view: DataView,
  start: number,
  end: number,
  separator: number,
  batch: PairBatch,
): number {
  const { refs } = batch;
  let count = batch.refCount;
  let line = start;
  let at = start;
  while (at < end && count < refs.length) {
    const first = at;
    let word = view.getInt32(at, true);
    const leadingZero = (word & 0xff) === ZERO;
    let marks = markNonDigit(word);
    let value = 0;
    while (marks === 0) {
      value = (Math.imul(value, 10_000) + fourDigits(word)) | 0;
      at += 4;
      word = view.getInt32(at, true);
      marks = markNonDigit(word);
    }
    const digits = firstMarkedByte(marks);
    at += digits;
    if ((at - first - 1) >>> 0 > (leadingZero ? 0 : 8)) break;
    refs[count] = Math.imul(value, POWERS_OF_TEN[digits]) + fourDigits((word << (24 - 8 * digits)) << 8);
    const after = (word >> (8 * digits)) & 0xff;
    at++;
    if ((count & 1) === 0) {
      if (after !== separator) break;
    } else {
      if (after !== LF) {
        if (after !== CR) break;
        if (view.getUint8(at) === LF) at++;
      }
      line = at;
    }
    count++;
  }
  batch.refCount = count & ~1;
  return line;
}

/**
 * The same for lines with more to them: a prefix, quotes around the integers, further cells. The digits are read by
 * the same steps, which stay apart because each test added to the loop above slows the commonest input of all.
 */
export function fillWithIntegerRows(
  view: DataView,
  start: number,
  end: number,
  plan: ScanPlan,
  batch: PairBatch,
): number {
  const { refs } = batch;
  const { separator, otherSeparator, prefix, quotes } = plan;
  let count = batch.refCount;
  let line = start;
  let at = start;
  while (at < end && count < refs.length) {
    if (prefix >= 0 && (count & 1) === 0) {
      if (view.getUint16(at) !== ((prefix << 8) | SPACE)) break;
      at += 2;
    }
    const quoted = quotes && view.getUint8(at) === QUOTE;
    if (quoted) at++;
    const first = at;
    let word = view.getInt32(at, true);
    const leadingZero = (word & 0xff) === ZERO;
    let marks = markNonDigit(word);
    let value = 0;
    while (marks === 0) {
      value = (Math.imul(value, 10_000) + fourDigits(word)) | 0;
      at += 4;
      word = view.getInt32(at, true);
      marks = markNonDigit(word);
    }
    const digits = firstMarkedByte(marks);
    at += digits;
    if ((at - first - 1) >>> 0 > (leadingZero ? 0 : 8)) break;
    refs[count] = Math.imul(value, POWERS_OF_TEN[digits]) + fourDigits((word << (24 - 8 * digits)) << 8);
    if (quoted && view.getUint8(at++) !== QUOTE) break;
    if ((count & 1) === 0) {
      const after = view.getUint8(at++);
      if (after !== separator && after !== otherSeparator) break;
    } else {
      at = passOtherCells(view, at, plan);
      if (at < 0) break;
      line = at;
    }
    count++;
  }
  batch.refCount = count & ~1;
  return line;
}

/** From the end of the second cell to the next line's start, or -1 if the cells between are not clean. */
function passOtherCells(view: DataView, start: number, plan: ScanPlan): number {
  const { separator, otherSeparator } = plan;
  let at = start;
  for (let cells = 2; cells <= plan.maxCells; cells++) {
    const after = view.getUint8(at++);
    if (after !== separator && after !== otherSeparator) return cells < plan.minCells ? -1 : passBreak(view, at, after);
    const first = view.getUint8(at);
    if (first === QUOTE && plan.quotes) {
      at = findCellEnd(view, at + 1, QUOTE, true);
      if (view.getUint8(at++) !== QUOTE) break;
    } else {
      if (first === SPACE || (first < SPACE && separator === SPACE)) break;
      at = findCellEnd(view, at, separator, true);
    }
  }
  return -1;
}
