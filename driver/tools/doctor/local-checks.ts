import { tmpdir } from "node:os";
import { countOf } from "../../../lib/base/text";
import type { Check } from "./check";
import { labelSample, NODE_CHECK, probeWorkFolder } from "./probes";

export const LOCAL_CHECKS: Check[] = [
  NODE_CHECK,
  {
    name: "work folder",
    run: ({ workDir }, context): Promise<string> => probeWorkFolder(workDir ?? tmpdir(), context),
  },
  {
    name: "solver",
    needsOthers: true,
    async run(options, context): Promise<string> {
      await labelSample(options, context);
      return "right labels in memory";
    },
  },
  {
    name: "tasks and sort",
    needsOthers: true,
    async run(options, context): Promise<string> {
      const { jobs } = await labelSample({ ...options, algorithm: "ccf", reducers: 2 }, context);
      return `right labels from ${countOf(jobs.length, "job")}`;
    },
  },
];
