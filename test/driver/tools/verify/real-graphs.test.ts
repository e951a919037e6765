import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ccf, rowsOf, scratch, tsv } from "../../../support/ccf";
import { CORRUPTIONS, faultsIn } from "../../../support/corruptions";
import { digestOf, realGraphs } from "../../../support/real-graphs";

const KINDS = Object.keys(CORRUPTIONS);
/** To keep the suite short, a graph gets one kind of fault, in turn. CCF_ALL_FAULTS gives every graph every kind. */
const kindsFor = (seed) => (process.env.CCF_ALL_FAULTS ? KINDS : [KINDS[seed % KINDS.length]]);

describe.skipIf(realGraphs.length === 0)("on real graphs", () => {
  const cases = realGraphs.map((known, seed) => ({ ...known, seed }));
  test.each(cases)("accepts the known labels, and finds a seeded fault: $file $args", async (known) => {
    const { path, args, sha256, seed } = known;
    const lines = rowsOf((await ccf(["run", path, ...args])).stdout);
    expect(digestOf(lines)).toBe(sha256);
    const labels = join(scratch(), "labels");
    const verify = (rows) => {
      writeFileSync(labels, tsv(rows));
      return ccf(["verify", path, ...args, "--labels", labels]);
    };
    const right = lines.map((line) => line.split("\t"));
    expect(await verify(right)).toMatchObject({ status: 0, stdout: expect.stringMatching(/^ok: /) });
    // A connected graph has nothing to merge.
    for (const kind of kindsFor(seed).filter((name) => name !== "merge" || known.components > 1)) {
      const { status, stdout } = await verify(CORRUPTIONS[kind](right, seed));
      expect([status, faultsIn(stdout)]).toEqual([6, [kind]]);
    }
  });
});
