// Reads input in this process, as every command does, and gives what was read as strings.
import { join } from "node:path";
import { expect } from "vitest";
import { readPairs } from "../../driver/input/read-pairs";
import { ExcludedIds } from "../../lib/formats/rules/exclusions";
import { PairBatch } from "../../lib/ids/pair-batch";
import { scratch } from "./ccf";

const spelled = Buffer.alloc(8192);
const view = new DataView(spelled.buffer, spelled.byteOffset, spelled.length);

/** A batch that adds each pair to `pairs` as `a TAB b`, and the size of each flush to `flushes`. */
export function collector(encoding = "utf8") {
  const pairs = [];
  const flushes = [];
  const batch = new PairBatch((full) => {
    const spell = (i) => spelled.toString(encoding, 0, full.spell(i, view, 0));
    for (let i = 0; i < full.refCount; i += 2) pairs.push(`${spell(i)}\t${spell(i + 1)}`);
    flushes.push(full.refCount / 2);
  });
  return { batch, pairs, flushes };
}

const exclusions = new Map();

/** The `excluded` of a parser's setup, for latin1 IDs. */
export function excluding(ids = []) {
  if (!exclusions.has(ids.join())) {
    const excluded = new ExcludedIds(2 ** 20);
    const batch = new PairBatch((full) => excluded.add(full));
    for (const id of ids) batch.addCopy(Buffer.from(id, "latin1"));
    batch.flush();
    exclusions.set(ids.join(), excluded.share());
  }
  return exclusions.get(ids.join());
}

export function recordingContext(signal = new AbortController().signal) {
  const notices = [];
  const warnings = [];
  const log = { notice: (text) => notices.push(text), warn: (text) => warnings.push(text), progress() {} };
  return { context: { log, signal }, notices, warnings };
}

export async function readPaths(inputs, options = {}, extras = {}) {
  const { batch, pairs } = collector();
  const { context, notices, warnings } = recordingContext();
  const totals = await readPairs(inputs, options, context, batch, extras);
  return { pairs, ...totals, notices: notices.join("\n"), warnings: warnings.join("\n") };
}

/** Reads one file's content, or the folder `in` of several files. `nodes` and `exclude` name files among them. */
export function read(content, options = {}) {
  const isOne = typeof content === "string" || content instanceof Uint8Array;
  const folder = scratch(isOne ? { "in/edges": content } : content);
  const placed = (name) => name && join(folder, name);
  return readPaths([join(folder, "in")], {
    ...options,
    nodes: placed(options.nodes),
    exclude: placed(options.exclude),
  });
}

/** What was read, as `a-b c-d`. */
export const spell = ({ pairs }) => pairs.map((pair) => pair.replace("\t", "-")).join(" ");

/** Matches the error that gives this exit code and message. */
export const refusal = (exitCode, message) => ({ exitCode, message: expect.stringMatching(message) });
