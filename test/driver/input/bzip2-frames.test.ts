// The check of bzip2 files that mappers read, on what the bzip2 command writes.
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { findBzip2Fault } from "../../../driver/input/bytes/bzip2-frames";

const bzip2 = (input) => execFileSync("bzip2", ["-1"], { input });
const SMALL = bzip2("1\t2\n");
/** Nine blocks, whose marks start at various bits. */
const LARGE = bzip2(Array.from({ length: 55_000 }, (_, i) => `${i}\t${(i * 2654435761) % 1e9}\n`).join(""));

function check(parts, size = 4099) {
  const bytes = Buffer.concat(parts);
  async function* chunks() {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  }
  return findBzip2Fault(chunks());
}

test("whole streams pass, empty ones too, in chunks of any size", async () => {
  expect(await check([LARGE, bzip2(""), SMALL, LARGE])).toBeUndefined();
  for (let size = 1; size < 40; size++) expect(await check([SMALL, bzip2(""), SMALL], size)).toBeUndefined();
});

test("a cut at any byte is found, also if another stream follows", async () => {
  for (let length = 1; length < SMALL.length; length++) {
    const cut = SMALL.subarray(0, length);
    for (const parts of [[cut], [SMALL, cut]]) expect(await check(parts, 7), `${length}`).toBeDefined();
    expect(await check([cut, bzip2("3\t4\n")]), `${length}`).toBeDefined();
  }
  expect(await check([LARGE.subarray(0, -10)])).toBe("cut short");
});

test("so are missing blocks, bytes after the end, and plain text", async () => {
  expect(await check([LARGE.subarray(0, 1000), LARGE.subarray(LARGE.length >> 1)])).toBe(
    "a block is missing or damaged",
  );
  expect(await check([SMALL, Buffer.of(0)])).toBe("other bytes follow its end");
  expect(await check([Buffer.from("1\t2\n")])).toBe("no header");
});
