// `ccf export`: the rows of an output or of a generation in another form. Nothing is solved.
import { usageError } from "../../../lib/base/errors";
import { escapeControls } from "../../../lib/base/text";
import type { CensusResult } from "../../../lib/graph/census";
import { makeConfig } from "../../base/config";
import { childOf } from "../../base/locations";
import type { Context } from "../../base/log";
import type { RunOptions } from "../../base/run-options";
import { formatJson, SUMMARY_FILE, type Summary } from "../../base/summary";
import { encodeRows } from "../../labels/encode";
import { printRows, writeParts } from "../../labels/write";
import { checkNotEmptied } from "../../run/emptied";
import { checkTarget, publishFolder, type Target } from "../../storage/publish";
import { type LabelSource, openLabelSource } from "../lookup/source";
import { openRows } from "./rows";

export interface ExportOptions extends Pick<RunOptions, "output" | "overwrite" | "writeAs" | "accept"> {
  /** An output, a generation, or a state. */
  labels: string;
}

function findSummary({ path, summary }: LabelSource): Summary {
  if (typeof summary?.nodes === "number" && summary.sizeHistogram) return summary as Summary;
  const cause = `${escapeControls(path)} is neither an output folder of ccf nor a state`;
  throw usageError(`${cause}. Name one of those. Other files of labels are input for ccf run.`);
}

/** Returns the summary of the new output. It is that of the old one, but for the rows' form. */
export async function exportRows({ labels, ...options }: ExportOptions, context: Context): Promise<Summary> {
  const given = makeConfig({ ...options, inputs: [labels] }, context.log);
  const { output, overwrite, writeAs = "tsv" } = given;
  const target: Target | undefined =
    output === undefined ? undefined : { path: output, overwrite, marker: SUMMARY_FILE, command: "ccf run or export" };
  if (target) await checkTarget(target, context);
  const source = await openLabelSource(labels, { accept: options.accept }, context);
  const stored = findSummary(source);
  const summary: Summary = { ...stored, outputFormat: "labels", writeAs };
  const config = {
    ...given,
    omitRoots: stored.omitRoots,
    thresholds: stored.thresholds?.map(({ threshold }) => threshold),
  };
  const histogram = Object.entries(stored.sizeHistogram).map(([size, count]): [number, number] => [+size, count]);
  const census: CensusResult = { histogram, largest: [] };
  const hasEntities = "refresh" in stored && (stored.refresh as { entities?: object }).entities !== undefined;
  try {
    const plain = openRows(source, 1 + (config.thresholds?.length ?? 1) + Number(hasEntities), !target, context);
    const described = { labels: plain, totals: { edges: 0, skipped: {} }, census, hasEntities };
    const rows = writeAs === "tsv" ? plain : await encodeRows(described, writeAs, config, context.log);
    if (target === undefined) await printRows(rows, context.signal);
    else {
      await checkNotEmptied(target, census, config, context);
      await publishFolder(
        target,
        async (store, draft): Promise<string> => {
          const folder = await writeParts(rows, store, draft);
          await store.write(childOf(folder, SUMMARY_FILE), [Buffer.from(formatJson(summary))]);
          return folder;
        },
        context,
      );
    }
    return summary;
  } finally {
    await source.threads.close();
  }
}
