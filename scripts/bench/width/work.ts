// What a row of the suite `width` is, and the commands that most rows are made of.
import { join } from "node:path";
import type { Bench } from "../bench";
import { digestRows } from "../labels";
import { ccf } from "../measure";
import { checkLabels, checkParquet, type Entrant, LABELS } from "../race";
import type { Provider } from "./inputs";

/** Makes the inputs of a command, and returns it. */
export type Enter = (bench: Bench) => Promise<Omit<Entrant, "name">>;

export interface Work {
  name: string;
  enter: Enter;
  /** Another command that takes turns with this one. If it has a `check`, the two must give the same components. */
  reference?: { name: string; enter: Enter };
  /** The most time that the large input may take, as a multiple of the reference's, or else of the baseline's. */
  mostTime?: number;
  /** The most memory that it may take, in bytes. */
  mostMemory?: number;
}

/** An argument, or an input whose path is one. */
export type Argument = string | Provider;

export async function resolveArguments(args: Argument[], bench: Bench): Promise<string[]> {
  const resolved: string[] = [];
  for (const arg of args) resolved.push(typeof arg === "string" ? arg : await arg(bench));
  return resolved;
}

/** A `ccf` command that prints rows of any kind. */
export function printing(...args: Argument[]): Enter {
  return async (bench: Bench) => ({
    argv: ccf(...(await resolveArguments(args, bench))),
    stdout: LABELS,
    check: (folder: string) => digestRows(join(folder, LABELS)),
  });
}

/** The same command with some fields replaced. */
export function changing(enter: Enter, fields: Partial<Entrant>): Enter {
  return async (bench: Bench) => ({ ...(await enter(bench)), ...fields });
}

/** For work that the baseline lacks, or takes minutes for. */
export function withoutBaseline(enter: Enter): Enter {
  return changing(enter, { skipsBaseline: true });
}

/** `ccf run`, which prints `node TAB component`. */
export function labelling(...args: Argument[]): Enter {
  return changing(printing("run", ...args), { check: checkLabels });
}

/** `ccf run --write-as parquet`. */
export function labellingToParquet(...args: Argument[]): Enter {
  return printingParquet("run", ...args);
}

/** A `ccf` command that prints labels as Parquet. */
export function printingParquet(...args: Argument[]): Enter {
  const enter = printing(...args, "--write-as", "parquet");
  return (bench: Bench) => changing(enter, { check: (folder) => checkParquet(folder, bench) })(bench);
}

/** A command that runs, each time, in a folder where another `ccf` command has just run untimed. */
export function after(first: Argument[], enter: Enter): Enter {
  return async (bench: Bench) =>
    changing(enter, { before: { argv: ccf(...(await resolveArguments(first, bench))) } })(bench);
}
