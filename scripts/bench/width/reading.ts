// The rows of the suite `width` for each input format, input option and form of output.
import { join } from "node:path";
import { MiB } from "../../../lib/base/bytes";
import { installPython, PYTHON } from "../install";
import { checkParquet, LABELS } from "../race";
import { INPUTS, identityGraph, identityParquet } from "./inputs";
import { changing, type Enter, labelling, labellingToParquet, printing, type Work, withoutBaseline } from "./work";

const { plain, scored } = INPUTS;
const CODECS: string[] = ["none", "snappy", "gzip", "zstd", "lz4", "brotli"];
const BY_SCORE: string[] = ["--score", "p", "--min-score", "0.5"];
export const BY_PROBABILITY: string[] = ["--score", "match_probability", "--min-score", "0.9"];
export const BY_TABLE: string[] = ["--kinds", "@source_dataset_l,@source_dataset_r"];
export const LINK_ON: string[] = ["--id", "customer_id", "--link-on", "email,phone/mobile,name+born"];

const PLAIN_RUN: Work["reference"] = { name: "TSV", enter: changing(labelling(plain), { check: undefined }) };

/** `name` is a program among the peers that clusters the predictions. */
export const enterSplink =
  (name: string): Enter =>
  async (bench) => {
    await installPython(["splink>=5"], bench);
    const script = join(__dirname, "..", "peers", name);
    return {
      argv: [PYTHON, script, await INPUTS.predictions(bench), LABELS, await INPUTS.records(bench)],
      check: async (folder: string) => ({ ...(await checkParquet(folder, bench)), names: undefined }),
    };
  };

export const FORMATS: Work[] = [
  { name: "identity graph, UUIDs", enter: labelling(identityGraph("uuid")) },
  { name: "identity graph, 64-bit integers", enter: labelling(identityGraph("int64")) },
  { name: "identity graph, dense integers", enter: labelling(identityGraph("integer")) },
  { name: "R-MAT", enter: labelling(INPUTS.rmat) },
  { name: "TSV", enter: labelling(plain) },
  { name: "wide CSV", enter: labelling(INPUTS.wide, ...BY_PROBABILITY), mostTime: 0.8 },
  { name: "quoted CSV", enter: labelling(INPUTS.quoted) },
  { name: "URLs", enter: labelling(INPUTS.urls) },
  { name: "gzip", enter: labelling(INPUTS.gzip) },
  { name: "blank lines", enter: labelling(INPUTS.blankLines), reference: PLAIN_RUN, mostTime: 1 },
  { name: "comment lines", enter: labelling(INPUTS.comments), reference: PLAIN_RUN, mostTime: 1 },
  {
    name: "10,000 columns",
    // The default baseline cannot read so many.
    enter: withoutBaseline(labelling(INPUTS.manyColumns, "--columns", "src,dst")),
    reference: PLAIN_RUN,
  },
  { name: "JSON Lines", enter: labelling(INPUTS.jsonLines) },
  { name: "nested JSON Lines", enter: labelling(INPUTS.nested, "--columns", "left.id,right.id", ...BY_SCORE) },
  ...CODECS.flatMap((codec: string): Work[] => [
    { name: `Parquet of UUIDs, ${codec}`, enter: labelling(identityParquet("uuid", codec)) },
    { name: `Parquet of integers, ${codec}`, enter: labelling(identityParquet("int64", codec)) },
  ]),
  { name: "Parquet of UUIDs, by DuckDB", enter: labelling(INPUTS.duckDbParquet) },
  { name: "Parquet of URLs, by DuckDB", enter: labelling(INPUTS.urlParquet) },
];

export const OPTIONS: Work[] = [
  { name: "--score, TSV", enter: labelling(scored, ...BY_SCORE), mostTime: 0.8 },
  { name: "--score, Parquet", enter: labelling(INPUTS.scoredParquet, ...BY_SCORE) },
  { name: "--kinds, two words", enter: labelling(plain, "--kinds", "user,device") },
  { name: "--kinds, CSV", enter: labelling(INPUTS.predictionsCsv, ...BY_TABLE, ...BY_PROBABILITY) },
  {
    name: "--kinds, Splink's predictions",
    enter: labellingToParquet(INPUTS.predictions, ...BY_TABLE, ...BY_PROBABILITY),
    reference: { name: "Splink", enter: enterSplink("splink_tables.py") },
    mostTime: 0.5,
  },
  {
    name: "--exclude, 1M IDs",
    enter: labelling(plain, "--exclude", INPUTS.millionIds),
    reference: PLAIN_RUN,
    mostTime: 1.4,
  },
  {
    name: "--exclude, 5M IDs in 1G",
    enter: labelling(plain, "--exclude", INPUTS.fiveMillionIds, "--memory", "1G"),
    mostMemory: 1024 * MiB,
  },
  { name: "--nodes", enter: labelling(plain, "--nodes", INPUTS.millionIds) },
  { name: "--null", enter: labelling(plain, "--null", "n/a", "--null", "unknown") },
  { name: "--format cliques", enter: labelling(INPUTS.cliques, "--format", "cliques") },
  { name: "--link-on", enter: labelling(INPUTS.customers, ...LINK_ON) },
  {
    name: "--link-on, two lists of 250 in 200M",
    enter: labelling(INPUTS.longLists, "--id", "id", "--link-on", "a+b", "--memory", "200M"),
    mostMemory: 200 * MiB,
  },
  { name: "--max-degree", enter: labelling(plain, "--max-degree", "4"), mostTime: 1.5 },
  {
    name: "--thresholds",
    enter: printing("run", scored, "--score", "p", "--thresholds", "0.5,0.9,0.99"),
    mostTime: 1.5,
  },
];

/** The rows are more than a sheet takes, which the default baseline writes without being told to. */
const writingExcel: Enter = async (bench) => {
  const args = ["run", plain, "--write-as", "excel"];
  const forBaseline = { name: "excel", ...(await printing(...args)(bench)) };
  return changing(printing(...args, "--accept", "loss"), { forBaseline })(bench);
};

export const OUTPUTS: Work[] = [
  { name: "a folder", enter: changing(labelling(plain, "-o", LABELS), { stdout: undefined }) },
  { name: "csv", enter: printing("run", plain, "--write-as", "csv") },
  { name: "excel", enter: writingExcel, mostTime: 0.67 },
  { name: "parquet of UUIDs", enter: labellingToParquet(plain) },
  { name: "parquet of URLs", enter: labellingToParquet(INPUTS.urls) },
  { name: "parquet of integers", enter: labellingToParquet(identityParquet("int64", "snappy")) },
  { name: "groups", enter: printing("run", plain, "--output-format", "groups") },
  { name: "--omit-roots", enter: labelling(plain, "--omit-roots") },
];
