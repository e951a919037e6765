// With `--link-on`, an algorithm labels the keys' values too. These jobs part their rows from those of the records.
import { LinkSetting } from "../../lib/task/link-settings";
import type { Dataset } from "../runners/runner";
import type { JobChain } from "./chain";

export async function selectRows(chain: JobChain, labels: Dataset, name: "records" | "values"): Promise<Dataset> {
  const env = { [LinkSetting.wantsValues]: name === "values" ? "1" : "0" };
  return (await chain.run({ name, inputs: [labels], mapper: "records-mapper", env })).output;
}
