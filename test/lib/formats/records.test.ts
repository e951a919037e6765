// The tokenizer against a model in regular expressions.
import fc from "fast-check";
import { expect, test } from "vitest";
import { findLastRecordEnd } from "../../../lib/formats/text/boundary";
import { forEachRecord } from "../../../lib/formats/text/records";
import { IS_COMMENT, IS_MALFORMED, IS_OPEN } from "../../../lib/kernels/layout";

const runs = (count) => ({ seed: 24, numRuns: count * Number(process.env.CCF_TEST_RUNS ?? 1) });

function modelOf(text, { separator, quotes }) {
  const isBlanks = separator === " ";
  const parts = isBlanks ? "[ \\t]" : separator || "(?!)";
  const pad = isBlanks ? "[ \\t]*" : `(?:(?!${parts})[ \\t])*`;
  const ends = `${isBlanks ? "" : pad}(?=${parts}|[\\r\\n])`;
  let at = 0;
  const look = (pattern) => Object.assign(new RegExp(pattern, "y"), { lastIndex: at }).exec(text);
  const take = (pattern) => {
    const match = look(pattern);
    at += match?.[0].length ?? 0;
    return match;
  };
  const records = [];
  while (at < text.length) {
    const record = { cells: [], flags: 0 };
    take("(?:\xef\xbb\xbf)*");
    if (take(`${pad}[#%](?=[ \\t#%\\r\\n])[^\\r\\n]*`)) record.flags = IS_COMMENT;
    while (record.flags === 0) {
      take(pad);
      const doubled = quotes && look(`"((?:[^"]|"")*)"(?!")(${ends})?`);
      const isClosed = doubled && look(`"(?:[^"]|"")*"(?!")${ends}`);
      const spansLines = doubled && /[\r\n]/.test(doubled[1]);
      const escaped = quotes && (!isClosed || spansLines) && take(`"((?:\\\\[^\\r\\n]|[^"\\\\\\r\\n])*)"${ends}`);
      if (escaped) record.cells.push(escaped[1].replace(/\\(["\\])/g, "$1"));
      else if (isClosed) record.cells.push(take(`"((?:[^"]|"")*)"(?!")${ends}`)[1].replaceAll('""', '"'));
      else {
        if (quotes && text[at] === '"') record.flags = !doubled ? IS_OPEN : spansLines ? IS_MALFORMED : 0;
        const [cell] = take(record.flags ? "[^\\r\\n]*" : `(?:(?!${parts})[^\\r\\n])*`);
        record.cells.push(cell.replace(/[ \t]+$/, ""));
      }
      if (isBlanks ? !take("[ \\t]+(?![ \\t\\r\\n])") : !take(parts)) break;
    }
    take("[ \\t]*(\\r\\n|\\r|\\n)");
    records.push({ ...record, next: at });
  }
  return records;
}

const piece = fc.constantFrom(
  ...['"', '"', '""', ",", ",", "::", ":", " ", "\t", "a", "b", "\n", "\n", "\r", "\r\n", "# ", "#", "\\", "\x01"],
  ...["\xef\xbb\xbf", "long".repeat(15)],
);
const text = fc.array(piece, { maxLength: 30, size: "max" }).map((pieces) => `${pieces.join("")}\n`);
const dialect = fc.record({
  separator: fc.constantFrom(",", " ", "\t", "::", ""),
  quotes: fc.constantFrom(true, true, false),
});

test("records and cells end where the model's do", () => {
  const property = fc.property(text, dialect, (text, dialect) => {
    const records = [];
    forEachRecord(Buffer.from(text, "latin1"), dialect, ({ flags, next, listCells }) =>
      records.push({ cells: listCells(9999), flags: flags & (IS_COMMENT | IS_OPEN | IS_MALFORMED), next }),
    );
    expect(records).toEqual(modelOf(text, dialect));
  });
  fc.assert(property, runs(4000));
});

test("the look back from a buffer's end finds the boundary that a walk from its start does", () => {
  const property = fc.property(text, dialect, (text, dialect) => {
    const records = modelOf(text, dialect);
    const open = records.findIndex(({ flags }) => flags === IS_OPEN);
    const end = open < 0 ? text.length : (records[open - 1]?.next ?? 0);
    return findLastRecordEnd(Buffer.from(text, "latin1"), dialect) === end;
  });
  fc.assert(property, runs(4000));
});
