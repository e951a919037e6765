import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ccf, readJson, rowsOf, scratch, tsv } from "../support/ccf";
import { CORRUPTIONS, faultsIn } from "../support/corruptions";
import { digestOf, realGraphs } from "../support/real-graphs";

const KINDS = Object.keys(CORRUPTIONS);
/** To keep the suite short, a graph gets one kind of fault, in turn. CCF_ALL_FAULTS gives every graph every kind. */
const kindsFor = (seed) => (process.env.CCF_ALL_FAULTS ? KINDS : [KINDS[seed % KINDS.length]]);

describe.skipIf(realGraphs.length === 0)("on real graphs", () => {
  const cases = realGraphs.map((known, seed) => ({ ...known, seed }));
  test.each(cases)(
    "run gives the known labels; verify accepts them, and finds a seeded fault: $file $args",
    async (known) => {
      const { path, args, nodes, components, largest, sha256, seed } = known;
      const cwd = scratch();
      const run = await ccf(["run", path, ...args, "--summary", "summary.json"], { cwd });
      const lines = rowsOf(run.stdout);
      expect([run.status, digestOf(lines)]).toEqual([0, sha256]);
      expect(readJson(cwd, "summary.json")).toMatchObject({ nodes, components, largestComponent: largest });
      const verify = (labels) => {
        writeFileSync(join(cwd, "labels"), labels, "latin1");
        return ccf(["verify", path, ...args, "--labels", "labels"], { cwd });
      };
      const right = lines.map((line) => line.split("\t"));
      expect(await verify(`${lines.join("\n")}\n`)).toMatchObject({
        status: 0,
        stdout: expect.stringMatching(/^ok: /),
      });
      // A connected graph has nothing to merge.
      for (const kind of kindsFor(seed).filter((name) => name !== "merge" || components > 1)) {
        const { status, stdout } = await verify(tsv(CORRUPTIONS[kind](right, seed)));
        expect([status, faultsIn(stdout)]).toEqual([6, [kind]]);
      }
    },
  );
});
