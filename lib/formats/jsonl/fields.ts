// The fields that a scanner looks for, as a tree. `{"a":{"b":1}}` and `{"a.b":1}` both have the field `a.b`.
import { PADDING, textOfView, viewOf } from "../../base/bytes";
import type { Encoding } from "../text/layout";
import { decodeString } from "./tokens";

export const NO_SLOT = -1;
/** Further keys are looked up by name each time. */
const MAX_KEYS = 4096;
/** A longer one is no wanted field's. */
const MAX_KEY_BYTES = 8192;
/** Limits on what a sample finds, where keys are data. */
export const MAX_FIELDS = 1024;
const MAX_NAME_BYTES = 1024;

function hashBytes(view: DataView, start: number, end: number): number {
  let hash = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getInt32(at, true), 0x9e3779b1);
  for (; at < end; at++) hash = Math.imul(hash ^ (hash >>> 15) ^ view.getUint8(at), 0x9e3779b1);
  return hash ^ (hash >>> 15);
}

/** A key as it was spelled, with its quotes. Rows mostly repeat their keys, so `next` is tried first after it. */
export class JsonKey {
  readonly length: number;
  next: JsonKey | undefined;
  private readonly words: Int32Array;
  private readonly lastMask: number;

  constructor(
    spelling: string,
    readonly field: Field,
  ) {
    const view = viewOf(Buffer.from(spelling.padEnd(spelling.length + PADDING, "\0"), "latin1"));
    this.length = spelling.length;
    this.words = Int32Array.from({ length: (spelling.length >> 2) + 1 }, (_, i: number) => view.getInt32(4 * i, true));
    this.lastMask = ~(-1 << (8 * (spelling.length & 3)));
  }

  isAt(view: DataView, start: number): boolean {
    const { words } = this;
    const last = words.length - 1;
    for (let i = 0; i < last; i++) if (view.getInt32(start + 4 * i, true) !== words[i]) return false;
    return (view.getInt32(start + 4 * last, true) & this.lastMask) === words[last];
  }
}

export class Field {
  slot: number = NO_SLOT;
  /** Whether it, or a field within it, has a slot. */
  isWanted = false;
  /** The number of the last row that had it. */
  row = 0;
  /** By a hash of their spelling. */
  readonly keys = new Map<number, JsonKey>();
  /** Stands before its first key. */
  readonly start: JsonKey;

  constructor(
    /** What its own fields' names start with. */
    readonly prefix: string,
  ) {
    this.start = new JsonKey("", this);
  }
}

export class FieldTree {
  readonly root: Field = new Field("");
  /** Stands for every field that the tree lacks. */
  readonly unknown: Field = new Field("");
  /** By slot. */
  readonly wanted: Field[] = [];
  readonly names: string[] = [];
  /** Whether each field that is met is given a slot. */
  readonly grows: boolean;
  private readonly fields = new Map<string, Field>();
  private keyCount = 0;

  /** With no `names`, it grows. */
  constructor(
    private readonly encoding: Encoding,
    names?: string[],
  ) {
    this.grows = names === undefined;
    this.root.isWanted = true;
    for (const name of names ?? []) this.addWanted(name);
  }

  /** The key from `start` to `end`, if `parent` has had it before. */
  recall(parent: Field, view: DataView, start: number, end: number): JsonKey | undefined {
    const key = parent.keys.get(hashBytes(view, start, end) >> 2);
    return key?.isAt(view, start) ? key : undefined;
  }

  /** The field of a key that could not be recalled. */
  learn(parent: Field, view: DataView, start: number, end: number): Field {
    if (end - start > MAX_KEY_BYTES) return this.unknown;
    const spelling = textOfView(view, start, end);
    const text = spelling.slice(1, -1);
    const name = parent.prefix + (/^[!-[\]-~]*$/.test(text) ? text : (decodeString(text, this.encoding) ?? spelling));
    const known = this.fields.get(name);
    const mayGrow = this.grows && this.names.length < MAX_FIELDS && name.length <= MAX_NAME_BYTES;
    const field = mayGrow && (known?.slot ?? NO_SLOT) === NO_SLOT ? this.addWanted(name) : (known ?? this.unknown);
    if (this.keyCount++ < MAX_KEYS) parent.keys.set(hashBytes(view, start, end) >> 2, new JsonKey(spelling, field));
    return field;
  }

  private addWanted(name: string): Field {
    const path = this.addPath(name);
    const field = path[path.length - 1];
    for (const step of path) step.isWanted = true;
    field.slot = this.wanted.push(field) - 1;
    this.names.push(name);
    return field;
  }

  /** The fields that lead to a name, and its own. */
  private addPath(name: string): Field[] {
    return [...name.matchAll(/\.|$/g)].map(({ index }): Field => {
      const step = name.slice(0, index);
      const field = this.fields.get(step) ?? new Field(`${step}.`);
      this.fields.set(step, field);
      return field;
    });
  }
}
