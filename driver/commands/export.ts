import { type Command, Option } from "commander";
import { ACCEPTABLE } from "../base/accept";
import { FILE_FORMATS } from "../base/run-options";
import { type ExportOptions, exportRows } from "../tools/export/export";
import { withContext } from "./context";
import { someOf } from "./values";

const EXAMPLES = `
Examples:
  ccf export /var/lib/ccf/customers --write-as parquet > customers.parquet
  ccf export clusters --write-as csv -o clusters-csv`;

export function defineExport(program: Command): void {
  program
    .command("export")
    .description("write the rows of an output or a state as CSV or Parquet")
    .argument("<path>", "an output, or the state of a refresh")
    .addOption(new Option("--write-as <format>", "(default: as -o ends, or tsv)").choices(FILE_FORMATS))
    .option("-o, --output <dir>", "write a folder (default: rows to standard output)")
    .option("--overwrite", "replace an earlier output")
    .option("--accept <name,...>", "confirm what would otherwise be refused", someOf(ACCEPTABLE))
    .option("-q, --quiet", "print no notices")
    .addHelpText("after", EXAMPLES)
    .action(async (labels: string, { quiet, ...flags }: ExportOptions & { quiet?: boolean }): Promise<void> => {
      const output = flags.output === "-" ? undefined : flags.output;
      await withContext({ quiet }, (context) => exportRows({ ...flags, labels, output }, context));
    });
}
