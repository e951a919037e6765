import { type Command, Option } from "commander";
import { ORDERS } from "../../lib/ids/order";
import { FORMATS } from "../base/run-options";
import { collect, decimal, wholeNumber } from "./values";

/** Adds the flags of `InputOptions`, under the same names, and `--order`. */
export function addInputOptions(command: Command): Command {
  return command
    .optionsGroup("Input (detected unless given):")
    .addOption(
      new Option("--format <format>", "`cliques` (all IDs of a line are linked) is never guessed").choices(FORMATS),
    )
    .option("--sep <char>", "the separator between cells, such as , or '\\t'")
    .option("--header", "the first row of each file names the columns")
    .option("--no-header", "the first row is an edge")
    .option("--no-quotes", "double quotes are only text")
    .option("--comment <chars>", "the characters that start a comment; '' for none")
    .option("--encoding <name>", "such as utf-8, utf-16 or windows-1252; `bytes` leaves IDs untouched")
    .option("--columns <a,b>", "the two ID columns, by header name or by number from 1")
    .option("--score <column>", "the column that --min-score tests")
    .option("--min-score <x>", "an edge links only at this score or more; its ends stay as nodes", decimal)
    .option("--nodes <path>", "IDs (first column) that get a row even with no edge")
    .option("--exclude <path>", "IDs, one a line, that link nothing and get no row")
    .option("--null <token>", "a cell that means no ID; repeatable (default: empty, \\N, NULL, null)", collect)
    .option("--max-bad-lines <n>", "how many malformed lines may be skipped (default: 0)", wholeNumber(0))
    .addOption(new Option("--order <order>", "which ID is smallest (default: natural)").choices(ORDERS))
    .optionsGroup("Options:");
}
