import type { Command } from "commander";
import { ACCEPTABLE } from "../base/accept";
import type { LookupOptions } from "../tools/lookup/lookup";
import { printLookup } from "../tools/lookup/lookup";
import { withContext } from "./context";
import { someOf } from "./values";

const EXAMPLES = `
An unknown ID gives exit 6, after the other rows. Put -- before IDs that start with a dash.

Examples:
  ccf lookup ann@example.com 4021 --labels clusters
  ccf lookup C1001 --labels /var/lib/ccf/customers --members
  ccf lookup --key email ann@example.com --labels /var/lib/ccf/customers
  ccf lookup e00001c0cc7c7ke22akbttim --labels /var/lib/ccf/customers --entity`;

export function defineLookup(program: Command): void {
  program
    .command("lookup")
    .description("print the rows of some IDs, of their components, of values or of entities")
    .argument("<id...>", "nodes; with --key values, and with --entity entities")
    .requiredOption("--labels <path>", "an output, a file of labels, or the state of a refresh")
    .option("--members", "print every row of the IDs' components")
    .option("--key <key>", "print every row of the components that hold these values of a key of --link-on")
    .option("--entity", "print every row of these entities, or of those that they have merged into")
    .option("--label-columns <node,label>", "the labels' two columns, by header name or number (default: detected)")
    .option("--accept <name,...>", "unfinished: read a folder that has _temporary in it", someOf(ACCEPTABLE))
    .option("-q, --quiet", "print no notices")
    .addHelpText("after", EXAMPLES)
    .action(async (ids: string[], flags: LookupOptions & { quiet?: boolean }): Promise<void> => {
      await withContext(flags, (context) => printLookup(ids, flags, context));
    });
}
