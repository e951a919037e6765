// As test/hadoop/publish.test.ts, where a job's own folder becomes the output.
import { expect, test } from "vitest";
import { breakEachCall } from "../support/faults";
import { useHadoop } from "../support/hadoop";

const hadoop = useHadoop("local");

test.each([
  ["run", []],
  ["refresh", []],
  ["refresh", ["--runner", "local"]],
])("%s %j", { timeout: 3_600_000 }, async (command, options) => {
  expect(await breakEachCall(hadoop, command, options)).toBeGreaterThan(30);
});
