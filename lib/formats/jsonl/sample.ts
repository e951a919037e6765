// The first rows of a file, with every field that they have, for detection. Text is latin1.
import { LF, PADDING, textOfView, viewOf } from "../../base/bytes";
import { type Encoding, isBreak } from "../text/layout";
import { FieldTree } from "./fields";
import { ENTRY, IN_LIST, JsonScanner, JsonType } from "./scanner";
import { decodeString, findLineEnd, INVALID, passIndent, toInteger } from "./tokens";

const MAX_LINES = 1000;
const MAX_CELL_BYTES = 256;

export interface JsonSample {
  /** In the order in which rows have them. */
  names: string[];
  /** Those of `names` that hold a list somewhere. */
  lists: Set<string>;
  /** Each row's first value of each field that it has. A null is empty. */
  rows: Map<string, string>[];
  /** Lines that are neither blank nor an object. */
  badLines: number;
  /** Whether all of the head was looked at. */
  isWhole: boolean;
}

function spell(type: number, text: string, encoding: Encoding): string {
  if (type === JsonType.string || type === JsonType.escaped) {
    return (text.length > MAX_CELL_BYTES ? undefined : decodeString(text, encoding)) ?? text;
  }
  return type === JsonType.null ? "" : ((type === JsonType.float ? toInteger(text) : undefined) ?? text);
}

/** A row with a null may lack that field, so a new name goes after the one before it in its row. */
function mergeNames(names: string[], row: Map<string, string>): void {
  let at = 0;
  for (const name of row.keys()) {
    const known = names[at] === name ? at : names.indexOf(name);
    if (known < 0) names.splice(at, 0, name);
    at = (known < 0 ? at : known) + 1;
  }
}

/** `head` is whole lines. */
export function sampleObjects(head: Buffer, encoding: Encoding): JsonSample {
  const view = viewOf(Buffer.concat([head, Buffer.alloc(PADDING, LF)]));
  const tree = new FieldTree(encoding);
  const scanner = new JsonScanner(tree);
  const sample: JsonSample = { names: [], lists: new Set(), rows: [], badLines: 0, isWhole: false };
  const objects = new Set<string>();
  let at = 0;
  for (; at < head.length && scanner.row < MAX_LINES; at = findLineEnd(view, at) + 1) {
    const start = passIndent(view, at);
    if (isBreak(view.getUint8(start))) continue;
    if (scanner.scanLine(view, start) === INVALID) {
      sample.badLines++;
      continue;
    }
    const row = new Map<string, string>();
    for (let i = 0; i < scanner.length; i += ENTRY) {
      const { values } = scanner;
      const name = tree.names[values[i]];
      const type = values[i + 1] & ~IN_LIST;
      if (values[i + 1] >= IN_LIST) sample.lists.add(name);
      if (type === JsonType.object) objects.add(name);
      else if (!row.has(name)) {
        const end = Math.min(values[i + 3], values[i + 2] + MAX_CELL_BYTES + 1);
        row.set(name, spell(type, textOfView(view, values[i + 2], end), encoding));
      }
    }
    mergeNames(sample.names, row);
    sample.rows.push(row);
  }
  // A null where other rows have an object is no field of its own.
  const names = sample.names.filter((name) => !objects.has(name) || sample.rows.some((row) => row.get(name)));
  return { ...sample, names, isWhole: at >= head.length };
}
