// The driver's part in the rules: it gives the steps the files' pairs, and puts their failures into words.
import { CcfError, Exit } from "../../lib/base/errors";
import { countOf, quote } from "../../lib/base/text";
import type { Block } from "../../lib/blocks/block";
import { Channel } from "../../lib/blocks/channel";
import type { Labelled, RuleInput } from "../../lib/features/feature";
import { HashFilter } from "../../lib/features/hash-filter";
import { Link } from "../../lib/features/rules/links";
import { ComponentTooLarge, Contradiction } from "../../lib/features/rules/rules";
import { numberOfRule } from "../../lib/formats/common/rule-settings";
import { countNodes } from "../../lib/graph/census";
import { Id } from "../../lib/ids/id";
import type { RunConfig } from "../base/config";
import type { Context } from "../base/log";
import {
  noteIdleApart,
  noteUnknownPairs,
  type PairOption,
  type PairPlaces,
  readListedPairs,
  refuseContradiction,
} from "../input/listed-pairs";
import { checkNamesSeen, parseRules, refuseUnclearRanks } from "../input/rule-options";
import { applyStrict } from "../input/strict";
import type { RunEngine } from "../solve/engine";
import { advise, listMostLinked } from "./giant";

export class RunRules {
  private apartPlaces: PairPlaces | undefined;
  /** Under `--thresholds` there are several labellings, and each has the same to warn of. */
  private hasChecked = false;

  private constructor(
    readonly input: RuleInput,
    private readonly engine: RunEngine,
    private readonly config: RunConfig,
    private readonly context: Context,
  ) {}

  /** Undefined if the run has no option of the rules. */
  static async open(engine: RunEngine, config: RunConfig, context: Context): Promise<RunRules | undefined> {
    const settings = parseRules(config);
    if (settings === undefined) return undefined;
    const rules = new RunRules({ settings }, engine, config, applyStrict(context, config));
    for (const option of ["apart", "together"] as const) if (config[option] !== undefined) await rules.load(option);
    return rules;
  }

  /** Judges what a labelling has found out about the options. */
  check({ census, seenRules, unknownPairs = 0, unclearRanks }: Labelled): void {
    if (unclearRanks) throw refuseUnclearRanks();
    if (seenRules && countNodes(census) > 0) checkNamesSeen(this.input.settings, seenRules);
    if (this.hasChecked) return;
    this.hasChecked = true;
    noteUnknownPairs(unknownPairs, this.config, this.context);
    if (this.input.apart && !seenRules?.has(numberOfRule(this.input.settings, "apart")))
      noteIdleApart(this.config, this.context);
  }

  /** Undefined if the error is none of the rules'. */
  async explain(error: unknown): Promise<CcfError | undefined> {
    const { engine, config, context } = this;
    if (error instanceof Contradiction) {
      const { rule, ids, pair } = error;
      return refuseContradiction(this.input.settings, config, { rule, ids, place: this.apartPlaces?.of(pair) });
    }
    if (!(error instanceof ComponentTooLarge)) return undefined;
    const [{ label, size }] = error.plain.census.largest;
    const nodes = countOf(size, config.linkOn === undefined ? "node" : "record");
    const problem = `the component of ${quote(Buffer.from(label, "latin1"))} breaks a rule, and its ${nodes} do not fit in memory, so nothing was written.`;
    const hubs = await listMostLinked(engine, error.plain, config, context);
    const remedy = "More --memory helps too.";
    return new CcfError(Exit.failed, [problem, advise(hubs, config), remedy].filter(Boolean).join(" "));
  }

  private async load(option: PairOption): Promise<void> {
    const { engine } = this;
    const blocks: Block[] = [];
    const hashes: number[] = [];
    const out = new Channel(Link[option], {
      take(block): void {
        const words = block.words().slice();
        blocks.push({ ...block, words: () => words });
      },
    });
    const number = new Id();
    const places = await readListedPairs(option, this.config, this.context, (a, b, pair): void => {
      hashes.push(a.hash(), b.hash());
      if (option === "together") out.write(a, b);
      else for (const end of [a, b]) out.write(end, number.setSmall(pair));
    });
    out.flush();
    if (blocks.length === 0) return;
    const ids = new HashFilter(engine, hashes.length);
    for (const hash of hashes) ids.add(hash);
    this.input[option] = { records: await engine.put(option, blocks), ids };
    if (option === "apart") this.apartPlaces = places;
  }
}
