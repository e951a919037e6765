import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";

const PUBLISHED: string = join(__dirname, "../../test/fixtures/published/cases.json");

export interface GraphFile {
  name: string;
  /** `random`, `chain` or `clusters` for the published graphs, and `given` for the user's. */
  series: string;
  path: string;
  /** The input options that it needs. */
  args: string[];
  /** The iterations of the published CCF implementation. */
  published?: number;
}

interface Case {
  file: string;
  args?: string[];
  newPairs?: number[];
}

function nameOf(file: string): string {
  return basename(file).replace(/(\.(txt|tsv|csv|gr|mtx|dat))?(\.gz)?$/, "");
}

function readCases(file: string): Case[] {
  return JSON.parse(readFileSync(file, "utf8"));
}

export function listPublishedGraphs(): GraphFile[] {
  return readCases(PUBLISHED).map(({ file, args = [], newPairs }): GraphFile => {
    const path = join(dirname(PUBLISHED), file);
    return { name: nameOf(file), series: file.split("-")[0], path, args, published: newPairs?.length };
  });
}

/** An edge list, or the graphs of a JSON list of `{file, args}` with paths from the list's own folder. */
export function listGivenGraphs(path: string): GraphFile[] {
  const cases = path.endsWith(".json") ? readCases(path) : [{ file: basename(path) }];
  return cases.map(({ file, args = [] }: Case): GraphFile => {
    const isRepeated = cases.filter((other) => other.file === file).length > 1;
    const name = [nameOf(file), ...(isRepeated ? args : [])].join(" ");
    return { name, series: "given", path: resolve(dirname(path), file), args };
  });
}
