// Checks that a line is one JSON object, by recursive descent, and notes where the values of the wanted fields lie.
// It makes no string and no number of them, so an integer keeps all its digits.
import { COLON, COMMA, CR, LF, QUOTE } from "../../base/bytes";
import { formatCount, quote } from "../../base/text";
import type { Fault } from "../common/report";
import { toBytes } from "../text/layout";
import { type Field, type FieldTree, type JsonKey, NO_SLOT } from "./fields";
import { findClosingQuote, hasWord, INVALID, passBlanks, passFraction, passInteger, passPlainText } from "./tokens";

export const MAX_DEPTH = 128;
const MAX_VALUES: number = 2 ** 20;

const OPEN_OBJECT = 0x7b;
const CLOSE_OBJECT = 0x7d;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;

/** An `escaped` string has a backslash. An empty list counts as a null in a list. */
export const JsonType = { null: 0, string: 1, escaped: 2, integer: 3, float: 4, boolean: 5, object: 6 } as const;
/** Added to the type of a value that lies within a list. */
export const IN_LIST = 8;
/** The words of each entry in `values`: slot, type, start and end. A string's place is without its quotes. */
export const ENTRY = 4;

/** The last three are not JSON, but Python writes them. */
const WORDS: [word: string, type: number][] = [
  ["null", JsonType.null],
  ["true", JsonType.boolean],
  ["false", JsonType.boolean],
  ["NaN", JsonType.float],
  ["Infinity", JsonType.float],
  ["-Infinity", JsonType.float],
];

export class JsonScanner {
  /** Of the last line. */
  values: Int32Array = new Int32Array(64 * ENTRY);
  length = 0;
  /** Whether it has a field that the tree lacks, or a value where the tree has an object. */
  hasUnknown = false;
  /** Why it was refused. */
  fault: Fault = { cause: "" };
  /** Its number, from 1. */
  row = 0;
  private lineStart = 0;

  constructor(private readonly tree: FieldTree) {}

  /** Takes a line that is not blank, and returns the place of its line break, or `INVALID`. */
  scanLine(view: DataView, start: number): number {
    this.length = 0;
    this.hasUnknown = false;
    this.lineStart = start;
    this.row++;
    if (view.getUint8(start) !== OPEN_OBJECT) return this.fail("the line is not a JSON object");
    const close = this.scanObject(view, start, this.tree.root, 1, 0);
    if (close === INVALID) return INVALID;
    const end = passBlanks(view, close);
    const byte = view.getUint8(end);
    return byte === LF || byte === CR ? end : this.expected("the line's end", view, end);
  }

  /** Like the next three, it returns the end of what it took. `inList` is 0 or `IN_LIST`. */
  private scanObject(view: DataView, start: number, parent: Field, depth: number, inList: number): number {
    const { tree } = this;
    let at = passBlanks(view, start + 1);
    if (view.getUint8(at) === CLOSE_OBJECT) return at + 1;
    for (let last: JsonKey = parent.start; ; at = passBlanks(view, at + 1)) {
      let field = parent;
      let key = last.next;
      if (key?.isAt(view, at)) at += key.length;
      else {
        if (view.getUint8(at) !== QUOTE) return this.expected("a field's name in double quotes", view, at);
        const end = findClosingQuote(view, at + 1) + 1;
        if (end === 0) return this.failInString(at);
        if (parent.isWanted) key = last.next = tree.recall(parent, view, at, end);
        if (parent.isWanted && !key) field = tree.learn(parent, view, at, end);
        at = end;
      }
      if (key) {
        field = key.field;
        last = key;
      }
      if (field.isWanted) {
        if (field.row === this.row && inList === 0 && !tree.grows) return this.failAsRepeated(field);
        field.row = this.row;
      } else if (field === tree.unknown && parent.isWanted) this.hasUnknown = true;
      else field.row = this.row;
      at = passBlanks(view, at);
      if (view.getUint8(at) !== COLON) return this.expected("a colon", view, at);
      at = this.scanValue(view, passBlanks(view, at + 1), field, depth, inList);
      if (at === INVALID) return INVALID;
      at = passBlanks(view, at);
      const byte = view.getUint8(at);
      if (byte !== COMMA) return byte === CLOSE_OBJECT ? at + 1 : this.expected("a comma or }", view, at);
    }
  }

  private scanList(view: DataView, start: number, field: Field, depth: number): number {
    let at = passBlanks(view, start + 1);
    if (view.getUint8(at) === CLOSE_LIST) return this.note(field, JsonType.null | IN_LIST, start, at + 1);
    for (; ; at = passBlanks(view, at + 1)) {
      at = this.scanValue(view, at, field, depth, IN_LIST);
      if (at === INVALID) return INVALID;
      at = passBlanks(view, at);
      const byte = view.getUint8(at);
      if (byte !== COMMA) return byte === CLOSE_LIST ? at + 1 : this.expected("a comma or ]", view, at);
    }
  }

  private scanValue(view: DataView, start: number, field: Field, depth: number, inList: number): number {
    const first = view.getUint8(start);
    if (first === QUOTE) {
      const plain = passPlainText(view, start + 1);
      const end = view.getUint8(plain) === QUOTE ? plain : findClosingQuote(view, plain);
      if (end === INVALID) return this.failInString(start);
      const type = end === plain ? JsonType.string : JsonType.escaped;
      return this.note(field, type | inList, start + 1, end) === INVALID ? INVALID : end + 1;
    }
    const point = passInteger(view, start);
    if (point === INVALID) return this.scanOther(view, start, field, depth, inList);
    const end = passFraction(view, point);
    if (end === INVALID) return this.expected("a number", view, start);
    return this.note(field, (end === point ? JsonType.integer : JsonType.float) | inList, start, end);
  }

  private scanOther(view: DataView, start: number, field: Field, depth: number, inList: number): number {
    const first = view.getUint8(start);
    if (first === OPEN_OBJECT || first === OPEN_LIST) {
      if (depth === MAX_DEPTH) return this.fail(`the JSON is nested more than ${MAX_DEPTH} levels deep`);
      if (first === OPEN_LIST) return this.scanList(view, start, field, depth + 1);
      if (field.slot !== NO_SLOT && this.note(field, JsonType.object | inList, start, start) === INVALID)
        return INVALID;
      return this.scanObject(view, start, field, depth + 1, inList);
    }
    for (const [word, type] of WORDS) {
      if (hasWord(view, start, word)) return this.note(field, type | inList, start, start + word.length);
    }
    return this.expected("a value", view, start);
  }

  /** Returns `end`. */
  private note(field: Field, type: number, start: number, end: number): number {
    if (field.slot === NO_SLOT) {
      if (field.isWanted && (type & ~IN_LIST) !== JsonType.null) this.hasUnknown = true;
      return end;
    }
    const { length } = this;
    if (length === this.values.length) {
      // A sample wants every field, and a long list in one must not hide the line.
      if (length === MAX_VALUES * ENTRY) return this.tree.grows ? end : this.failAsLong();
      const larger = new Int32Array(2 * length);
      larger.set(this.values);
      this.values = larger;
    }
    const { values } = this;
    values[length] = field.slot;
    values[length + 1] = type;
    values[length + 2] = start;
    values[length + 3] = end;
    this.length = length + ENTRY;
    return end;
  }

  private expected(what: string, view: DataView, at: number): number {
    const byte = view.getUint8(at);
    if (byte === LF || byte === CR) return this.fail("the line ends before its JSON object does");
    return this.fail(`the JSON needs ${what} at byte ${this.columnOf(at)}`);
  }

  private failInString(start: number): number {
    const faults = "is not closed, or has a control character or an unknown escape";
    return this.fail(`the JSON string from byte ${this.columnOf(start)} ${faults}`);
  }

  private failAsRepeated({ prefix }: Field): number {
    return this.fail(`the field ${showField(prefix.slice(0, -1))} is given twice`);
  }

  private failAsLong(): number {
    const remedy = "Write a row for each element, with the list's key beside it.";
    return this.fail(`the row's lists have more than ${formatCount(MAX_VALUES)} values`, remedy);
  }

  private columnOf(at: number): string {
    return formatCount(at - this.lineStart + 1);
  }

  private fail(cause: string, remedy?: string): number {
    this.fault = { cause, remedy };
    return INVALID;
  }
}

export function showField(name: string): string {
  return quote(toBytes(name));
}
