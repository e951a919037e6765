// Whichever call of `hadoop fs` fails or is interrupted, an output survives whole, and the message says where.
// These runs start no job. test/yarn/publish.test.ts has those that do, and the longest that does not.
import { expect, test } from "vitest";
import { breakEachCall } from "../support/faults";
import { useHadoop } from "../support/hadoop";

const hadoop = useHadoop("local");

test.each([
  ["generate", []],
  ["run", ["--runner", "local"]],
])("%s %j", async (command, options) => {
  expect(await breakEachCall(hadoop, command, options)).toBeGreaterThan(30);
});
