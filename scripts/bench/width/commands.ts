// The rows of the suite `width` for the commands other than `run`, and for the library.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { bundlePath } from "../../../driver/base/paths";
import { type Bench, scaled, withFolder } from "../bench";
import { digestLabels } from "../labels";
import { measure } from "../measure";
import { checkLabels, LABELS } from "../race";
import { INPUTS, identityGraph, type Provider } from "./inputs";
import { LINK_ON } from "./reading";
import {
  type Argument,
  after,
  changing,
  type Enter,
  printing,
  printingParquet,
  resolveArguments,
  type Work,
  withoutBaseline,
} from "./work";

const { plain, oldEdges, newEdges } = INPUTS;
const STORED = "stored";
const STORE: Argument[] = ["run", plain, "-o", STORED];

const STORE_RECORDS: Argument[] = ["refresh", INPUTS.customers, ...LINK_ON, "--state", STORED, "--lasting-ids"];

/** What a program of `awk` prints of an input. */
function picking(input: Provider, ...awk: string[]): Provider {
  return (bench: Bench): Promise<string> =>
    withFolder(bench, async (folder: string): Promise<string> => {
      await measure({ argv: ["awk", ...awk, await input(bench)], stdout: "id" }, folder, bench);
      return readFileSync(join(folder, "id"), "utf8");
    });
}

/** An ID of the first edge in `plain`. */
function firstId(column: number): Provider {
  return picking(plain, `NR == 2 { printf "%s", $${column}; exit }`);
}

/** A cell of the first customer who has an email address of their own. */
function firstCustomer(column: number): Provider {
  return picking(INPUTS.customers, "-F,", `$4 ~ /[0-9.].*@/ { printf "%s", $${column}; exit }`);
}

/** A value's rows are those of its component, and so not the same as those of an ID. */
function lookingUp(...args: Argument[]): Enter {
  return changing(printing("lookup", ...args, "--labels", STORED), { check: undefined });
}

function refreshing(...args: Argument[]): Enter {
  const check = (folder: string) => digestLabels(join(folder, "state/current"));
  // Entities are drawn at random, so rows that have them cannot be compared.
  const fields = { stdout: undefined, check: args.includes("--lasting-ids") ? undefined : check };
  return changing(printing("refresh", ...args, "--state", "state"), fields);
}

/** A refresh with entities that doubles a million edges. */
function doubling(...flags: string[]): Enter {
  const { firstMillion, secondMillion } = INPUTS;
  const first = ["refresh", firstMillion, "--state", "state", "--lasting-ids"];
  return after(first, refreshing(firstMillion, secondMillion, "--lasting-ids", ...flags));
}

function refreshingAll(...flags: string[]): Enter {
  return after(["refresh", plain, "--state", "state", ...flags], refreshing(plain, "--full", ...flags));
}

function refreshingAgain(...flags: string[]): Enter {
  return after(["refresh", oldEdges, "--state", "state", ...flags], refreshing(oldEdges, newEdges, ...flags));
}

/** A program that is given the library's path and then its own arguments. */
function calling(program: string, ...args: Argument[]): Enter {
  return async (bench: Bench) => ({
    argv: [process.execPath, "-e", program, bundlePath("index"), ...(await resolveArguments(args, bench))],
    check: checkLabels,
  });
}

const CALL_RUN = `require(process.argv[1]).run({ inputs: [process.argv[2]], output: "${LABELS}" })`;

/** What a user would write in place of `connectedComponents`. It checks nothing, and compares IDs by `<`. */
const PLAIN_UNION_FIND = `(edges) => {
  const parents = new Map();
  const find = (id) => {
    if (!parents.has(id)) parents.set(id, id);
    for (let parent = parents.get(id); parent !== id; parent = parents.get(id)) {
      const above = parents.get(parent);
      parents.set(id, above);
      id = above;
    }
    return id;
  };
  for (const [first, second] of edges) {
    const a = find(first), b = find(second);
    if (a < b) parents.set(b, a);
    else if (b < a) parents.set(a, b);
  }
  for (const id of parents.keys()) parents.set(id, find(id));
  return parents;
}`;

/** Labels a million edges by the function `label`. The time includes splitting the lines and joining the rows. */
function callingOnEdges(label: string, ids: string, parse: string): Enter {
  const program = `const [library, file, count] = process.argv.slice(1);
    const lines = child_process.execFileSync("head", ["-n", count, file], { encoding: "latin1", maxBuffer: Infinity });
    const edges = lines.trimEnd().split("\\n").map((line) => line.split("\\t").map(${parse}));
    const rows = Array.from((${label})(edges), (row) => row.join("\\t") + "\\n");
    fs.writeFileSync("${LABELS}", rows.join(""));`;
  return calling(program, identityGraph(ids), async (bench) => String(scaled(1e6, bench)));
}

function raceConnectedComponents(name: string, ids: string, parse: string): Work {
  return {
    name: `the library's connectedComponents, ${name}`,
    enter: callingOnEdges("require(library).connectedComponents", ids, parse),
    reference: { name: "a plain union-find", enter: callingOnEdges(PLAIN_UNION_FIND, ids, parse) },
    mostTime: 1,
  };
}

export const COMMANDS: Work[] = [
  { name: "pairs", enter: printing("pairs", plain) },
  { name: "pairs of Parquet", enter: printing("pairs", INPUTS.duckDbParquet) },
  { name: "refresh, the first", enter: refreshing(oldEdges) },
  { name: "refresh, 1% more edges", enter: refreshingAgain() },
  { name: "refresh, 1% more edges, --lasting-ids", enter: refreshingAgain("--lasting-ids") },
  { name: "refresh, the first, --lasting-ids", enter: refreshing(oldEdges, "--lasting-ids") },
  { name: "refresh --full", enter: refreshingAll() },
  { name: "refresh --full --lasting-ids", enter: refreshingAll("--lasting-ids") },
  {
    name: "refresh, twice the edges, --lasting-ids --memory 200M",
    enter: withoutBaseline(doubling("--memory", "200M")),
    reference: { name: "the default --memory", enter: doubling() },
    mostTime: 3,
  },
  {
    name: "verify",
    enter: after(STORE, changing(printing("verify", plain, "--labels", STORED), { check: undefined })),
  },
  { name: "explain", enter: printing("explain", firstId(1), firstId(2), plain) },
  { name: "lookup", enter: after(STORE, printing("lookup", firstId(1), "--labels", STORED)) },
  { name: "lookup --members", enter: after(STORE, printing("lookup", firstId(1), "--labels", STORED, "--members")) },
  {
    name: "lookup --key",
    enter: withoutBaseline(after(STORE_RECORDS, lookingUp("--key", "email", firstCustomer(4)))),
    reference: { name: "a lookup by ID", enter: after(STORE_RECORDS, lookingUp(firstCustomer(1))) },
    mostTime: 2,
  },
  {
    name: "export to Parquet",
    enter: withoutBaseline(after(STORE, printingParquet("export", STORED))),
    reference: { name: "run on the labels", enter: after(STORE, printingParquet("run", STORED)) },
    mostTime: 0.5,
  },
  { name: "the library's run", enter: calling(CALL_RUN, plain) },
  raceConnectedComponents("integers", "integer", "Number"),
  raceConnectedComponents("UUIDs", "uuid", "String"),
];
