// The form that `--write-as` gives a run's rows.

import { MiB } from "../../lib/base/bytes";
import type { Form } from "../../lib/formats/output/form";
import { localMemoryOf, type RunConfig } from "../base/config";
import type { ReadTotals } from "../input/messages";

const GROUP_BYTES = { least: MiB, most: 16 * MiB, shareOfMemory: 1 / 256 };

/** `component_0_95`: Spark and SQL would take a point for a nested field. */
function nameColumn(threshold: number): string {
  return `component_${String(threshold).replace(".", "_").replaceAll("-", "minus_").replace("+", "")}`;
}

export function describeForm(config: RunConfig, writeAs: Form["writeAs"], { hasInt64Ids }: ReadTotals): Form {
  const { least, most, shareOfMemory } = GROUP_BYTES;
  const share = config.runner === "hadoop" ? most : Math.floor(shareOfMemory * localMemoryOf(config));
  return {
    writeAs,
    names: ["node", ...(config.thresholds?.map(nameColumn) ?? ["component"])],
    idType: hasInt64Ids ? "int64" : "text",
    groupBytes: Math.max(least, Math.min(most, share)),
  };
}
