// The inputs of the suite `width`: edges in the shapes that users hold. DuckDB writes most of them.
import { basename, join } from "node:path";
import { type Bench, scaled } from "../bench";
import {
  cacheOutput,
  identities,
  nameOf,
  provideCustomers,
  provideFiltered,
  provideGraph,
  provideParquet,
  type Recipe,
  RMAT,
} from "../graphs";
import { installPython, PYTHON } from "../install";
import type { Invocation } from "../measure";

/** Makes a file unless the cache has it, and returns its path. */
export type Provider = (bench: Bench) => Promise<string>;

const EDGES = 4e6;
const TSV = "FORMAT csv, DELIMITER '\t'";
const PARQUET = "FORMAT parquet";
const LIST = "FORMAT csv, HEADER false";
const URL = "'https://www.example.com/articles/2026/some-long-title-of-a-page/'";

/** `query` is called only if the cache lacks the file. */
function provideQuery(name: string, query: () => Promise<string>, options: string, bench: Bench): Promise<string> {
  async function command(): Promise<Invocation> {
    await installPython(["duckdb"], bench);
    return { argv: [PYTHON, join(__dirname, "..", "peers", "query.py"), await query(), options] };
  }
  return cacheOutput(name, command, bench);
}

/** A table that a query makes from `edges`, which are the first 4 million of a graph as `src`, `dst` and a score `p`. */
function tableOf(graph: (bench: Bench) => Recipe, name: string, query: string, options: string): Provider {
  return (bench: Bench): Promise<string> => {
    async function withEdges(): Promise<string> {
      const path = (await provideGraph(graph(bench), bench)).replaceAll("'", "''");
      return `WITH edges AS (
        SELECT src, dst, hash(src, dst) % 1000000 / 1e6 AS p
        FROM read_csv('${path}', header = false, delim = '\t', names = ['src', 'dst'], all_varchar = true)
        LIMIT ${scaled(EDGES, bench)}
      ) ${query}`;
    }
    return provideQuery(`${nameOf(graph(bench))}.${name}`, withEdges, options, bench);
  };
}

/** A table that a query makes from nothing, given its size. */
function generated(name: string, size: number, query: (size: number) => string, options: string): Provider {
  return (bench: Bench): Promise<string> => {
    const count = scaled(size, bench);
    return provideQuery(`${count}-${name}`, async () => query(count), options, bench);
  };
}

const uuids = (bench: Bench): Recipe => identities("uuid", bench);
const uuidTable = (name: string, query: string, options: string): Provider => tableOf(uuids, name, query, options);

/** So few IDs that their table stays in the processor's cache, and the time is that of reading. */
const fewUuids = (bench: Bench): Recipe => `random --nodes 5000 --edges ${scaled(EDGES, bench)} --ids uuid`;

const PLAIN = "SELECT src, dst FROM edges";
const WIDE = `SELECT ln(p + 1e-9) AS match_weight, p AS match_probability, src AS unique_id_l, dst AS unique_id_r,
  'Ann' AS name_l, 'Anne' AS name_r, 'Roe, Jr' AS surname_l, 'Roe' AS surname_r,
  '1990-01-02' AS dob_l, '1990-01-02' AS dob_r, 3 AS gamma_dob FROM edges`;
const URLS = `SELECT ${URL} || src AS src, ${URL} || dst AS dst FROM edges`;
const NESTED = `SELECT {'id': src, 'name': 'Ann'} AS "left", {'id': dst, 'name': 'Bo'} AS "right", p FROM edges`;

function listRecords(count: number): string {
  return `SELECT i, ['billing', 'crm', 'shop'][1 + i % 3] AS source_dataset, i // 3 AS unique_id FROM range(${count}) t(i)`;
}

/** Scored pairs of three tables, as Splink writes them. One in ten is a match, and there are 20 for every 3 records. */
function listPredictions(records: number): string {
  return `WITH records AS (${listRecords(records)})
    SELECT ln(p / (1 - p)) AS match_weight, p AS match_probability,
      l.source_dataset AS source_dataset_l, r.source_dataset AS source_dataset_r,
      l.unique_id AS unique_id_l, r.unique_id AS unique_id_r, (n % 4)::int AS gamma_name
    FROM (
      SELECT n, a, CASE WHEN n % 10 = 0 THEN a - a % 3 + (a + 1) % 3 ELSE a - a % 300 + hash(n, 1) % 300 END AS b,
        (n % 10 = 0)::int * 0.9 + (1 + hash(n, 2) % 99998) / 1e6 AS p
      FROM (SELECT n, n * 3 // 20 AS a FROM range(${Math.floor((records * 20) / 3)}) t(n))
    ) JOIN records l ON l.i = a JOIN records r ON r.i = b ORDER BY n`;
}

/** Records with two lists of 250 values each, so that a key of both has 62,500 values. */
function listLongLists(count: number): string {
  const list = (prefix: string): string => `list_transform(range(250), lambda k: '${prefix}' || k)`;
  return `SELECT 'r' || i AS id, ${list("a")} AS a, ${list("b")} AS b FROM range(${count}) t(i)`;
}

/** The file of another provider after a filter such as `gzip`. */
function filtered(source: Provider, ending: string, argv: string[]): Provider {
  return async (bench: Bench): Promise<string> => {
    const stdin = await source(bench);
    return cacheOutput(`${basename(stdin)}.${ending}`, async () => ({ argv, stdin }), bench);
  };
}

const plain: Provider = uuidTable("plain.tsv", PLAIN, TSV);

/** As many bytes as `plain` has, in which every line but the first two and the last is replaced. */
function padded(ending: string, lines: string): Provider {
  const program = `NR <= 2 { print; next } { last = $0; printf "%s", "${lines}" } END { print last }`;
  return filtered(plain, ending, ["awk", program]);
}

/** The IDs are in the last two of 10,000 columns, and the file is about as large as `plain`. */
const TO_MANY_COLUMNS = `NR == 1 { for (i = 1; i <= 9998; i++) { names = names "c" i ","; cells = cells i % 10 "," } }
  NR % 270 == 1 || NR <= 20 { print (NR == 1 ? names : cells) $1 "," $2 }`;

/** The first or the second million edges of the identity graph. */
function millionEdges(index: number): Provider {
  return (bench: Bench): Promise<string> => {
    const count = scaled(1e6, bench);
    const lines = `${index * count + 1},${(index + 1) * count}p`;
    return provideFiltered(uuids(bench), `million-${index}`, ["sed", "-n", lines], bench);
  };
}

export const INPUTS = {
  plain,
  scored: uuidTable("scored.tsv", "FROM edges", TSV),
  wide: uuidTable("wide.csv", WIDE, "FORMAT csv"),
  quoted: uuidTable("quoted.csv", PLAIN, "FORMAT csv, FORCE_QUOTE *"),
  urls: uuidTable("urls.tsv", URLS, TSV),
  gzip: filtered(plain, "gz", ["gzip", "-1"]),
  jsonLines: uuidTable("plain.jsonl", PLAIN, "FORMAT json"),
  nested: uuidTable("nested.jsonl", NESTED, "FORMAT json"),
  blankLines: padded("blank", "\\n".repeat(74)),
  comments: padded("comments", `# ${"-".repeat(71)}\\n`),
  manyColumns: filtered(plain, "10000-columns.csv", ["awk", TO_MANY_COLUMNS]),
  duckDbParquet: uuidTable("plain.parquet", PLAIN, PARQUET),
  urlParquet: uuidTable("urls.parquet", URLS, PARQUET),
  scoredParquet: uuidTable("scored.parquet", "FROM edges", PARQUET),
  millionIds: uuidTable("quarter.txt", "SELECT src FROM edges LIMIT (SELECT count(*) // 4 FROM edges)", LIST),
  fiveMillionIds: generated("ids.txt", 5e6, (count) => `SELECT md5(i::text)::uuid FROM range(${count}) t(i)`, LIST),
  records: generated("records.parquet", 1.5e6, (count) => `SELECT * EXCLUDE i FROM (${listRecords(count)})`, PARQUET),
  predictions: generated("predictions.parquet", 1.5e6, listPredictions, PARQUET),
  predictionsCsv: generated("predictions.csv", 0.6e6, listPredictions, "FORMAT csv"),
  longLists: generated("long-lists.jsonl", 100, listLongLists, "FORMAT json"),
  customers: (bench) => provideCustomers(scaled(1e6, bench), bench),
  cliques: (bench) => provideGraph(`cliques --groups ${scaled(1.6e6, bench)} --shuffle-ids --ids uuid`, bench),
  rmat: (bench) => provideGraph(RMAT.medium(bench), bench),
  oldEdges: (bench) => provideFiltered(uuids(bench), "head", ["head", "-n", `-${scaled(1e5, bench)}`], bench),
  newEdges: (bench) => provideFiltered(uuids(bench), "tail", ["tail", "-n", String(scaled(1e5, bench))], bench),
  firstMillion: millionEdges(0),
  secondMillion: millionEdges(1),
  fewIdsPlain: tableOf(fewUuids, "plain.tsv", PLAIN, TSV),
  fewIdsWide: tableOf(fewUuids, "wide.csv", WIDE, "FORMAT csv"),
  fewIdsJsonLines: tableOf(fewUuids, "plain.jsonl", PLAIN, "FORMAT json"),
  fewIntegers: (bench) => provideGraph(`random --nodes 5000 --edges ${scaled(5 * EDGES, bench)}`, bench),
} satisfies Record<string, Provider>;

/** The identity graph of 10 million edges, with IDs of one of `ccf generate`'s forms. */
export function identityGraph(ids: string): Provider {
  return (bench: Bench): Promise<string> => provideGraph(identities(ids, bench), bench);
}

/** An identity graph of 4 million edges, as pyarrow writes it with a codec. */
export function identityParquet(ids: "uuid" | "int64", codec: string): Provider {
  return (bench: Bench): Promise<string> =>
    provideParquet(identities(ids, bench, 0.4), ids === "uuid" ? "text" : "integer", codec, bench);
}
