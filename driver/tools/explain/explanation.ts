import { countOf } from "../../../lib/base/text";
import { toByteString } from "../../../lib/formats/text/layout";
import type { Chain } from "./chain";
import { type Cuts, findCuts } from "./cuts";
import type { IncidenceGraph } from "./graph";
import { findChainHubs } from "./hubs";
import type { Links } from "./links";
import type { NodeNames } from "./names";

/** A chain, with what a user needs in order to break it. */
export class Explanation {
  private readonly links: Links;
  private readonly cuts: Cuts;
  private readonly hubs: Int32Array;
  /** The first step with the lowest score. */
  private readonly weakest: number | undefined;

  constructor(
    graph: IncidenceGraph,
    private readonly chain: Chain,
    private readonly names: NodeNames,
    /** The rule that has cut a link, as an option. */
    private readonly findCutter: (link: number) => string | undefined,
  ) {
    const { scores } = graph.links;
    this.links = graph.links;
    this.cuts = findCuts(graph, chain);
    this.hubs = findChainHubs(graph, chain, names);
    const weakest =
      scores && chain.links.reduce((best, link, i) => (scores[link] < scores[chain.links[best]] ? i : best), 0);
    this.weakest = chain.links[weakest ?? 0] < this.links.firstForced ? weakest : undefined;
  }

  /** The cells of one step, as latin1 strings of their bytes: from, to, place, score and remarks. */
  describeStep(step: number): string[] {
    const { chain, links, names, hubs } = this;
    const link = chain.links[step];
    const size = links.startOf(link + 1) - links.startOf(link);
    const describeHub = (at: number): string | false =>
      hubs[at] > 0 &&
      (links.slots
        ? `shared by ${countOf(hubs[at], "record")}`
        : `hub ${names.quote(chain.nodes[at])} (${countOf(hubs[at], "link")})`);
    const written = links.slots && links.written.of(link);
    const isForced = link >= links.firstForced;
    const cutter = this.findCutter(link);
    const value = chain.nodes[names.isValue(chain.nodes[step]) ? step : step + 1];
    const remarks = [
      cutter && `cut by ${cutter}`,
      isForced && "--together",
      step === this.weakest && "weakest link",
      this.cuts.links[step] === 1 && "bridge",
      size > 2 && `line of ${countOf(size, "ID")}`,
      step === 0 && describeHub(0),
      describeHub(step + 1),
      written && `compared as ${names.quoteCompared(value)}`,
    ];
    const ends = [step, step + 1].map((at) => names.spell(chain.nodes[at], links.slots?.[link], written));
    const [place, notes] = [links.placeOf(link), remarks.filter(Boolean).join("; ")].map(toByteString);
    return [...ends, place, isForced ? "" : String(links.scores?.[link] ?? ""), notes];
  }

  /** What would part the two ends, a sentence a line. */
  advise(): string[] {
    const { chain, links, names, hubs, cuts, weakest } = this;
    const [a, b] = [0, chain.links.length].map((at) => names.quote(chain.nodes[at]));
    const forced = chain.links.filter((link) => link >= links.firstForced).length;
    const others = chain.links.length - forced;
    const steps = [
      others > 0 && (links.slots ? countOf(others / 2, "shared value") : countOf(others, "link")),
      forced > 0 && `${countOf(forced, "pair")} of --together`,
    ]
      .filter(Boolean)
      .join(" and ");
    const lines = [`${a} and ${b} are joined by ${steps}.`];
    if (weakest !== undefined) {
      const link = chain.links[weakest];
      const effect = cuts.links[weakest] === 1 ? "a higher --min-score parts them" : "other chains pass it by";
      lines.push(`the weakest is ${links.placeOf(link)}, with ${links.scores?.[link]}; ${effect}.`);
    }
    // Excluding an end is no remedy. Of the IDs between them, a cut is the surest, and a hub the likeliest to be a placeholder.
    const rank = (at: number): number => cuts.nodes[at] * 2 ** 31 + hubs[at];
    let best = 0;
    for (let at = 1; at < chain.links.length; at++) if (rank(at) > (best === 0 ? 0 : rank(best))) best = at;
    if (best > 0 && names.isValue(chain.nodes[best])) lines.push(this.adviseOnValue(best));
    else if (best > 0) {
      const id = `${hubs[best] > 0 ? "the hub " : ""}${names.quote(chain.nodes[best])}`;
      lines.push(
        cuts.nodes[best] === 1
          ? `every chain passes through ${id}; list it in a file for --exclude to part them.`
          : `${id} can be left out with --exclude, but other chains pass it by.`,
      );
    }
    return lines;
  }

  private adviseOnValue(at: number): string {
    const node = this.chain.nodes[at];
    const value = `${this.names.quote(node)}, which ${countOf(this.hubs[at], "record")} share`;
    const remedies = [
      this.names.canExclude(node) && "listing the value in a file for --exclude",
      this.hubs[at] > 2 && `a --max-degree below ${this.hubs[at]}`,
    ];
    const remedy = remedies.filter(Boolean).join(" or ") || "leaving its key out of --link-on";
    if (this.cuts.nodes[at] === 1) return `every chain passes through ${value}; ${remedy} parts them.`;
    return `${value}, is cut by ${remedy}, but other chains pass it by.`;
  }
}
