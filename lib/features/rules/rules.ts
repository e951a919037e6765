// `--at-most-one`, `--apart`, `--together` and `--split-above`. The graph is labelled plainly, and only the components that
// break a rule have their links taken again. No link leads out of a component, so the result is as if all had been.
import { eachRecord } from "../../blocks/block";
import { Graph } from "../../blocks/kinds";
import { findRuleFlag } from "../../formats/common/rule-settings";
import { type CensusResult, countNodes } from "../../graph/census";
import { CENSUS_KINDS, CensusReader } from "../../steps/census";
import { type Engine, type LabelUse, only, type Records, through } from "../../steps/engine";
import type { FeatureOptions, Label, Labelled, LinkFeature, RuleInput } from "../feature";
import { KEPT, selectOfFew } from "../hash-filter";
import { type Broken, findBroken } from "./broken";
import { asEdges, EDGES, Link, sortLinks } from "./links";
import { locate } from "./locate";
import { Cut, Outcome, retake } from "./retake";
import { keepKnownPairs } from "./together";

/** A component may need more than a task's share of the memory from this many bytes for each node on. */
const SAFE_BYTES_PER_NODE = 256;

/** The pairs of `--together` break a rule by themselves. IDs are latin1. */
export class Contradiction extends Error {
  constructor(
    readonly rule: number,
    readonly ids: string[],
    /** For `--apart`, the number of its pair. */
    readonly pair: number,
  ) {
    super("the pairs that must be together break a rule.");
  }
}

/** The nodes of a component that breaks a rule do not fit in a task's memory. */
export class ComponentTooLarge extends Error {
  constructor(
    /** The plain labelling, with a census whose only large component is that one. */
    readonly plain: Labelled,
  ) {
    super("a component that breaks a rule does not fit in memory.");
  }
}

/** Reads what `retake` has told the driver, and throws if it has failed. */
async function readOutcome(
  engine: Engine,
  output: Records,
  plain: Labelled,
): Promise<{ census: CensusResult; cutsByRule: number[] }> {
  const census = new CensusReader(engine.order);
  const cutsByRule: number[] = [];
  const tooLarge: CensusResult["largest"] = [];
  let first: Contradiction | undefined;
  const readers = {
    [Outcome.cuts]: eachRecord((rule, count): void => {
      cutsByRule[rule.toNumber()] = (cutsByRule[rule.toNumber()] ?? 0) + count.toNumber();
    }),
    [Outcome.tooLarge]: eachRecord((label, size) => void tooLarge.push({ label: `${label}`, size: size.toNumber() })),
    [Outcome.contradiction]: eachRecord((rule, a, b, pair): void => {
      if (first && (pair.toNumber() - first.pair || (`${a}` < first.ids[0] ? -1 : 1)) > 0) return;
      first = new Contradiction(rule.toNumber(), [`${a}`, `${b}`], pair.toNumber());
    }),
  };
  for await (const block of engine.read(output, [...CENSUS_KINDS, ...Object.values(Outcome)]))
    if (!census.take(block)) readers[block.kind](block);
  if (first) throw first;
  const largest = tooLarge.sort((a, b) => b.size - a.size).slice(0, 1);
  if (largest.length > 0) throw new ComponentTooLarge({ ...plain, census: { ...plain.census, largest } });
  return { census: census.result(), cutsByRule };
}

class RuledLabelling {
  /** What `locate` has made. */
  private readonly located: Records[] = [];

  constructor(
    private readonly engine: Engine,
    private readonly input: RuleInput,
    private readonly links: Records[],
    private plain: Labelled,
  ) {}

  async findBroken(): Promise<Broken> {
    const { engine, plain, located } = this;
    const { settings, apart } = this.input;
    const { atMostOne, linkingKeys, splitAbove = Number.POSITIVE_INFINITY } = settings;
    const hasLarge = plain.census.largest[0]?.size > splitAbove;
    if (!hasLarge && !apart && atMostOne.length === 0) return { seen: new Set() };
    const hasHeld = atMostOne.some(({ key }) => key !== undefined && key >= linkingKeys);
    if (hasHeld)
      await this.locate([plain.labels, ...this.links.map((some) => through(some, only([Link.held])))], apart);
    else if (apart) await this.locate([through(plain.labels, apart.ids.keep({ kind: Graph.label, field: 0 }))], apart);
    return findBroken(engine, [plain.labels, ...located], {
      ...settings,
      splitAbove: hasLarge ? splitAbove : undefined,
    });
  }

  async retake({ records, labels }: Required<Broken>["found"], listsCuts: boolean): Promise<Labelled> {
    const { engine, located } = this;
    const members = await engine.run(labels.keep({ kind: Graph.label, field: 1 }), [this.plain.labels]);
    const count = { size: members.count(KEPT), of: countNodes(this.plain.census) };
    const select = await selectOfFew(engine, members.output, count, [...EDGES, Link.together]);
    await this.locate([members.output, ...this.links.map((some) => through(some, select))]);
    const wantsAllMemory = await this.makeRoom();
    const step = retake({ ...this.input.settings, listsCuts });
    const { output } = await engine.run(step, [this.plain.labels, records, ...located], { wantsAllMemory });
    const outcome = await readOutcome(engine, output, this.plain);
    return { ...this.plain, ...outcome, labels: output, cuts: through(output, only(Object.values(Cut))) };
  }

  free(): Promise<void> {
    return this.engine.free(...this.located);
  }

  private async locate(inputs: Records[], listed?: { records: Records }): Promise<void> {
    const all = listed ? [...inputs, listed.records] : inputs;
    this.located.push((await this.engine.run(locate(this.input.settings), all)).output);
  }

  /** Gives up the labelling's table if the largest component may need its memory. True if it may need still more. */
  private async makeRoom(): Promise<boolean> {
    const { engine, plain } = this;
    const isTight = (): boolean => SAFE_BYTES_PER_NODE * plain.census.largest[0].size > engine.taskBytes;
    if (!isTight()) return false;
    const [labels] = await engine.keep([through(plain.labels, only([Graph.label]))]);
    await engine.releaseLabels();
    this.plain = { ...plain, labels };
    return isTight();
  }
}

async function labelByRules(
  engine: Engine,
  { rules, details = false }: FeatureOptions,
  label: Label,
  given: Records[],
  { after = [] }: LabelUse,
): Promise<Labelled> {
  const input = rules as RuleInput;
  const { settings, together } = input;
  const known = together && settings.keyNames && (await keepKnownPairs(engine, given, together));
  const links = together ? [...given, known?.pairs ?? together.records] : given;
  const edges = links.map((some) => through(some, asEdges()));
  const keepsValues = settings.atMostOne.some(({ key }) => key !== undefined && key < settings.linkingKeys);
  const plain = await label(edges, { keepsValues });
  const labelling = new RuledLabelling(engine, input, links, plain);
  const { found, seen } = await labelling.findBroken();
  const labelled = found ? await labelling.retake(found, details) : plain;
  await labelling.free();
  return {
    ...labelled,
    labels: through(labelled.labels, only([Graph.label]), ...after),
    links,
    seenRules: seen,
    unknownPairs: known?.dropped,
  };
}

/** It comes before all other features, and keeps the input, since they read it more than once. */
export const LINKS: LinkFeature = {
  findFlag: findRuleFlag,
  canSplit: true,
  wrap:
    (engine, { rules }, label) =>
    async (all, use): Promise<Labelled> =>
      label(await engine.keep(all.map((some) => through(some, sortLinks((rules as RuleInput).settings)))), use),
};

/** It comes after all other features, and makes plain edges of what `LINKS` has sorted. */
export const RULES: LinkFeature = {
  findFlag: findRuleFlag,
  canSplit: true,
  wrap: (engine, options, label) => (links, use) => labelByRules(engine, options, label, links, use),
};
