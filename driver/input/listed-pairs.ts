// The files of `--apart` and `--together`. Each is read as an edge list by itself, whatever the input's layout is.
import { CcfError, Exit, InputError, usageError } from "../../lib/base/errors";
import { countOf, escapeControls, quote } from "../../lib/base/text";
import { nameOfRule, type RuleSettings } from "../../lib/formats/common/rule-settings";
import { toBytes } from "../../lib/formats/text/layout";
import { Id } from "../../lib/ids/id";
import { listOptionPaths } from "../base/input-options";
import { type Context, silence } from "../base/log";
import { nameOf, STDIN } from "./files";
import { listUnchecked } from "./listing/list";
import { type Origins, readEdges } from "./read-edges";
import type { ReadOptions } from "./read-options";

export type PairOption = "apart" | "together";

/** Where each pair stands, by its number. */
export class PairPlaces {
  private readonly lines: number[] = [];
  private readonly files: { name: string; firstPair: number }[] = [];

  /** Returns the pair's number. */
  add(file: string, line: number): number {
    if (file !== this.files.at(-1)?.name) this.files.push({ name: file, firstPair: this.lines.length });
    return this.lines.push(line) - 1;
  }

  locate(pair: number): { file: string; line: number } {
    return { file: this.files.findLast(({ firstPair }) => firstPair <= pair)?.name ?? "", line: this.lines[pair] };
  }

  /** `FILE:LINE`. */
  of(pair: number): string {
    const { file, line } = this.locate(pair);
    return `${file}:${line}`;
  }
}

async function checkStreams(
  option: PairOption,
  options: ReadOptions & { inputs?: string[] },
  context: Context,
): Promise<void> {
  const { inputs = [], exclude, linkOn } = options;
  if (options[option] === STDIN && [...inputs, ...listOptionPaths(options)].filter((path) => path === STDIN).length > 1)
    throw usageError(`standard input cannot serve both --${option} and another option or the input.`);
  const isReadTwice = option === "together" && exclude !== undefined && linkOn === undefined;
  if (isReadTwice && (await listUnchecked([exclude], context)).some(({ isStream }) => isStream))
    throw usageError("--exclude applies to --together too, so it is read twice. Save it to a file.");
}

/** Visits each pair of two different IDs, which last until `visit` returns. */
export async function readListedPairs(
  option: PairOption,
  options: ReadOptions & { inputs?: string[] },
  context: Context,
  visit: (a: Id, b: Id, pair: number) => void,
): Promise<PairPlaces> {
  await checkStreams(option, options, context);
  const { encoding, accept = [], kinds, linkOn, listedByRole } = options;
  const path = options[option] as string;
  const own: ReadOptions = {
    encoding,
    null: options.null,
    accept: [...accept, "numbering", ...(option === "apart" ? (["verdicts"] as const) : [])],
    // An excluded record is not in the input, which is enough to drop its pairs.
    exclude: option === "together" && linkOn === undefined ? options.exclude : undefined,
    listed: listedByRole?.[option],
    listedByRole: { exclude: listedByRole?.exclude },
  };
  const places = new PairPlaces();
  const [a, b] = [new Id(), new Id()];
  let fault: CcfError | undefined;
  function addPair({ file, lines }: Origins, at: number): void {
    const refuse = (cause: string): void => {
      fault ??= new CcfError(Exit.badInput, `${file}:${lines[at]}: ${cause}`);
    };
    const bare = kinds === undefined ? undefined : [`${a}`, `${b}`].find((id) => !id.includes(":"));
    if (bare !== undefined) refuse(`the ID ${quote(toBytes(bare))} has no kind. With --kinds, write it as KIND:ID.`);
    else if (!a.equals(b)) visit(a, b, places.add(file, lines[at]));
    else if (option === "apart") refuse(`${quote(toBytes(`${a}`))} cannot be kept apart from itself. Give two IDs.`);
  }
  const { skipped } = await readEdges([path], own, silence(context), (batch, origins): void => {
    for (let i = 0; i < batch.refCount; i += 2) {
      a.setRef(batch, i);
      b.setRef(batch, i + 1);
      addPair(origins, i >> 1);
    }
  }).catch((error: unknown): never => {
    if (!(error instanceof InputError) || !/--(sep|columns|(no-)?header|format|max-bad-lines)/.test(error.message))
      throw error;
    const remedy = `Such options describe only the input. Give --${option} two IDs a line, as ccf pairs prints them.`;
    throw new CcfError(error.exitCode, `${error.message} ${remedy}`, { cause: error });
  });
  if (fault) throw fault;
  if (skipped.headers) context.log.notice(`${nameOf(path)}: skipped ${countOf(skipped.headers, "header line")}.`);
  return places;
}

export function noteIdleApart({ apart = "" }: ReadOptions, { log }: Context): void {
  log.warn(`${nameOf(apart)}: no ID of --apart occurs in the input. Spell them as the rows of labels do.`);
}

export function noteUnknownPairs(count: number, { together = "" }: ReadOptions, { log }: Context): void {
  if (count > 0) log.warn(`${nameOf(together)}: skipped ${countOf(count, "pair")} with a record that the input lacks.`);
}

/** The pairs of `--together` put two IDs, as latin1, in a component that breaks a rule. `place` is that of a pair of `--apart`. */
export function refuseContradiction(
  settings: RuleSettings,
  { together = "" }: ReadOptions,
  { rule, ids, place }: { rule: number; ids: string[]; place?: string },
): CcfError {
  const [a, b] = ids.map((id) => quote(toBytes(id)));
  const { name = "", key } = settings.atMostOne[rule] ?? {};
  const shown = escapeControls(toBytes(name).toString());
  const breach = {
    "at-most-one": `in a component with two ${key === undefined ? "nodes of the kind" : "values of"} ${shown}, which --at-most-one forbids`,
    apart: `which ${place} keeps apart`,
    "split-above": `in a component of more than --split-above ${settings.splitAbove}`,
  }[nameOfRule(settings, rule) as "apart"];
  const remedy = "Take a pair out, or change the rule.";
  return new CcfError(Exit.badInput, `${nameOf(together)}: its pairs join ${a} and ${b}, ${breach}. ${remedy}`);
}
