// The benchmarks' inputs. Each is made once, and kept in the cache under a name that spells its recipe.
import { existsSync, mkdirSync, renameSync } from "node:fs";
import { join } from "node:path";
import { type Bench, CACHE, scaled, tell, withFolder } from "./bench";
import { installPython, PYTHON } from "./install";
import { ccf, type Invocation, measure } from "./measure";

const FOLDER: string = join(CACHE, "graphs");
export const IDENTITY_GROUPS = 4e6;
/** Turns text into Parquet, or Parquet into text. It needs pyarrow. */
export const CONVERT: string[] = [PYTHON, join(__dirname, "peers", "convert.py")];

/** The arguments of `ccf generate`, separated by spaces. */
export type Recipe = string;

/** An R-MAT graph with shuffled IDs. A scaled one has about as many edges a node. */
export function rmat(scale: number, edges: number, bench: Bench): Recipe {
  const bits = Math.max(4, scale + Math.round(Math.log2(bench.scale)));
  return `rmat --scale ${bits} --edges ${scaled(edges, bench)} --shuffle-ids`;
}

/** An identity graph: 10 million edges at the scale 1, in millions of small components. */
export function identities(ids: string, bench: Bench, factor: number = 1): Recipe {
  const groups = scaled(factor * IDENTITY_GROUPS, bench);
  return `cliques --groups ${groups} --format edges --shuffle-ids --shuffle-lines --ids ${ids}`;
}

/** The graphs that several suites share. */
export const RMAT = {
  small: (bench: Bench): Recipe => rmat(20, 5.1e6, bench),
  medium: (bench: Bench): Recipe => rmat(22, 10e6, bench),
  large: (bench: Bench): Recipe => rmat(23, 69e6, bench),
};

export async function cacheOutput(name: string, command: () => Promise<Invocation>, bench: Bench): Promise<string> {
  const path = join(FOLDER, name);
  await withFolder(bench, async (folder): Promise<void> => {
    if (existsSync(path)) {
      // So that the first to be timed does not pay for the disk.
      await measure({ argv: ["wc", "-l", path] }, folder, bench);
      return;
    }
    tell(`making ${path}`);
    await measure({ ...(await command()), stdout: "draft" }, folder, bench);
    mkdirSync(FOLDER, { recursive: true });
    renameSync(join(folder, "draft"), path);
  });
  return path;
}

export function nameOf(recipe: Recipe): string {
  return recipe.replaceAll(" --", "_").replaceAll(" ", "-");
}

/** The graph's file. GAP knows an edge list by the ending `.el`. */
export function provideGraph(recipe: Recipe, bench: Bench): Promise<string> {
  const generate = async (): Promise<Invocation> => ({ argv: ccf("generate", ...recipe.split(" ")) });
  return cacheOutput(`${nameOf(recipe)}.el`, generate, bench);
}

/** The graph's file after a filter such as `gzip`. */
export function provideFiltered(recipe: Recipe, ending: string, argv: string[], bench: Bench): Promise<string> {
  const filter = async (): Promise<Invocation> => ({ argv, stdin: await provideGraph(recipe, bench) });
  return cacheOutput(`${nameOf(recipe)}.${ending}`, filter, bench);
}

/** The graph as pyarrow writes it, with one of its codecs. */
export async function provideParquet(
  recipe: Recipe,
  ids: "integer" | "text",
  codec: string,
  bench: Bench,
): Promise<string> {
  await installPython(["pyarrow"], bench);
  return provideFiltered(recipe, `${codec}.parquet`, [...CONVERT, ids, codec], bench);
}

/** A CSV table of so many customers, as in examples/customers.csv. */
export function provideCustomers(count: number, bench: Bench): Promise<string> {
  const argv = [process.execPath, require.resolve("tsx/cli"), join(__dirname, "..", "customers.ts"), String(count)];
  return cacheOutput(`customers-${count}.csv`, async () => ({ argv }), bench);
}
