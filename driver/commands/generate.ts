import { Argument, type Command, Option } from "commander";
import { generate } from "../tools/generate/generate";
import {
  type GenerateOptions,
  GRAPH_KINDS,
  type GraphKind,
  ID_FORMS,
  type ShapeOptions,
} from "../tools/generate/options";
import { withContext } from "./context";
import type { Verbosity } from "./terminal-log";
import { decimal, someOf, wholeNumber } from "./values";

type Flags = Omit<GenerateOptions, "kind" | "shape"> & Partial<ShapeOptions> & Verbosity;

const EXAMPLES = `
Examples:
  ccf generate chain --nodes 1e6 --shuffle-ids --shuffle-lines | ccf run - > labels.tsv
  ccf generate rmat --scale 20 --edges 5e6 --shuffle-ids -o graph
  ccf generate cliques --groups 1e5 --ids uuid | ccf run - --format cliques`;

async function generateGraph(kind: GraphKind, flags: Flags): Promise<void> {
  const { seed, ids, shuffleIds, shuffleLines, output, overwrite, accept, quiet, ...shape } = flags;
  const options: GenerateOptions = { kind, shape, seed, ids, shuffleIds, shuffleLines, output, overwrite, accept };
  await withContext({ quiet }, (context): Promise<void> => generate(options, context));
}

export function defineGenerate(program: Command): void {
  const count = wholeNumber(0);
  program
    .command("generate")
    .description("write a synthetic graph")
    .addArgument(new Argument("<kind>", "its shape").choices(Object.keys(GRAPH_KINDS)))
    .optionsGroup("Shape:")
    .option("--nodes <n>", `random, chain, hub (default: ${GRAPH_KINDS.random.nodes})`, count)
    .option("--edges <n>", "random (default: 3 a node), rmat (default: 8 a node)", count)
    .option("--scale <n>", `rmat: there are 2^n node numbers (default: ${GRAPH_KINDS.rmat.scale})`, count)
    .option("--clusters <n>", `clusters: how many (default: ${GRAPH_KINDS.clusters.clusters})`, count)
    .option("--size <n>", `clusters: nodes in each (default: ${GRAPH_KINDS.clusters.size})`, count)
    .option("--bridges <n>", "clusters: edges that each join two components (default: 0)", count)
    .option("--width <n>", `grid (default: ${GRAPH_KINDS.grid.width})`, count)
    .option("--height <n>", "grid (default: the width)", count)
    .option("--groups <n>", `cliques: how many (default: ${GRAPH_KINDS.cliques.groups})`, count)
    .option("--min-size <n>", "cliques: fewest IDs in a group (default: 2)", count)
    .option("--max-size <n>", "cliques: most IDs in a group (default: 5)", count)
    .option(
      "--overlap <p>",
      `cliques: chance that a group joins another (default: ${GRAPH_KINDS.cliques.overlap})`,
      decimal,
    )
    .addOption(
      new Option("--format <format>", "cliques: what a line is (default: cliques)").choices(["cliques", "edges"]),
    )
    .optionsGroup("Options:")
    .option("--seed <n>", "the same seed and options give the same bytes", count, 1)
    .addOption(new Option("--ids <form>", "how IDs are written").choices(ID_FORMS).default("integer"))
    .option("--shuffle-ids", "give the nodes their IDs in random order")
    .option("--shuffle-lines", "write the lines in random order")
    .option("-o, --output <dir>", "write a folder, local or at a Hadoop URI (default: standard output)")
    .option("--overwrite", "replace an earlier generated folder")
    .option("--accept <name>", "loss: --overwrite may replace rows with none", someOf(["loss"]))
    .option("-q, --quiet", "print only warnings and errors")
    .addHelpText("after", EXAMPLES)
    .action(generateGraph);
}
