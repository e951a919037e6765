// `--write-as` on Hadoop: a last job, whose mappers each write a part in that form.
import { CcfError, Exit } from "../../lib/base/errors";
import { formatCount } from "../../lib/base/text";
import type { Encoded, Findings, Form } from "../../lib/formats/output/form";
import { FormCounter, type FormSettings, findingsOf } from "../../lib/task/form-settings";
import { Setting } from "../../lib/task/settings";
import type { Dataset } from "../runners/runner";
import { pathToWrite } from "../storage/hadoop/paths";
import { requireTool } from "../storage/hadoop/tools";
import type { Store } from "../storage/store";
import type { JobChain } from "./chain";
import { checkParts } from "./datasets";

async function runJob(chain: JobChain, labels: Dataset, form: Form, store: Store, folder: string): Promise<Findings> {
  const settings: FormSettings = { form, folder: pathToWrite(folder), hadoop: requireTool("hadoop") };
  const { count, summary } = await chain.run({
    name: "write",
    inputs: [labels],
    mapper: "write-mapper",
    env: { [Setting.form]: Buffer.from(JSON.stringify(settings)).toString("base64url") },
    into: folder,
  });
  const rows = count(FormCounter.rows);
  if (rows !== labels.rows) {
    throw new CcfError(Exit.failed, `job write wrote ${formatCount(rows)} of ${formatCount(labels.rows)} rows.`);
  }
  await checkParts(store, { kind: "dataset", path: folder, rows, bytes: count(FormCounter.bytes) });
  summary.outputRecords = rows;
  return findingsOf(count);
}

export async function encodeByJob(
  chain: JobChain,
  labels: Dataset,
  form: Form,
  store: Store,
  folder: string,
): Promise<Encoded> {
  const findings = await runJob(chain, labels, form, store, folder);
  if (form.writeAs === "parquet" && findings.notUtf8 !== undefined) {
    // Only the parts with such an ID are binary, and all must have one type.
    await store.remove([folder]);
    await runJob(chain, labels, { ...form, idType: "binary" }, store, folder);
  }
  return { rows: labels.rows, groups: [], findings };
}
