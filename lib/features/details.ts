// `--details`: a row for each link that was cut, and one for each component. Three shuffles bring together the repeats of
// a link, the links of a node, and the nodes of a component.
import { viewOfText } from "../base/bytes";
import { eachRecord } from "../blocks/block";
import { defineKinds, Graph } from "../blocks/kinds";
import { flipScore, nameOfRule, numberOfRule, type RuleSettings } from "../formats/common/rule-settings";
import { BLANK, Id, idOfText } from "../ids/id";
import { type Order, toKey } from "../ids/order";
import { readValueNode } from "../ids/value-node";
import { byKey, type Group } from "../steps/by-key";
import { type Engine, only, type Records, through } from "../steps/engine";
import { defineStep, type Mapper, mapRecords, type Reducer, shuffle } from "../steps/step";
import type { ComponentFacts, Details, Labelled, LinkFeature, RuleInput } from "./feature";
import { Link } from "./rules/links";
import { Cut } from "./rules/retake";

/** A `rank` is a score that `flipScore` has turned, or NaN. A cut link is known by `a` and `b`, of which a value has only `a`. */
const Kind = defineKinds("details", {
  edge: ["smaller", "larger", "fate", "rank"],
  value: ["value", "fate", "record"],
  label: ["node", "label"],
  kept: ["node", "links", "rank"],
  cut: ["node", "a", "b"],
  member: ["label", "links", "rank"],
  cutOfComponent: ["label", "a", "b"],
  cutRow: ["rule", "a", "b", "score"],
  componentRow: ["component", "size", "links", "score", "cuts"],
  notable: ["component", "size", "links", "rank", "cuts"],
});

/** What became of a link: it was forced, cut by the rule with this number plus one, or kept. Its lowest fate counts. */
const FORCED = 0;
const KEPT: number = 2 ** 20;
const NOTABLE = 10;

function setText(field: Id, text: string): Id {
  return field.setText(viewOfText(text), 0, text.length);
}

function setScore(field: Id, settings: RuleSettings, rank: number): Id {
  return Number.isNaN(rank) ? BLANK : setText(field, String(flipScore(settings, rank)));
}

function weakerOf(a: number, b: number): number {
  return Number.isNaN(a) || b > a ? b : a;
}

const judgeLinks = defineStep<RuleSettings>({
  name: "cuts",

  map(task, settings): Mapper {
    const [edges, values] = [task.out(Kind.edge), task.out(Kind.value)];
    const [fateField, rankField] = [new Id(), new Id()];
    const ofHub = 1 + numberOfRule(settings, "max-degree");
    function add(a: Id, b: Id, fate: number, score?: Id): void {
      if (a.equals(b)) return;
      fateField.setSmall(fate);
      rankField.setNumber(score ? flipScore(settings, score.toNumber()) : Number.NaN);
      if (task.isValue(b)) values.write(b, fateField, a);
      else if (a.compare(b, task.isNatural) < 0) edges.write(a, b, fateField, rankField);
      else edges.write(b, a, fateField, rankField);
    }
    return mapRecords(task, {
      [Graph.edge]: (a, b) => add(a, b, KEPT),
      [Graph.scoredEdge]: (a, b, score) => add(a, b, KEPT, score),
      [Link.together]: (a, b) => add(a, b, FORCED),
      [Link.ofHub]: (a, b, score) => add(a, b, ofHub, score),
      [Cut.edge]: (a, b, rule) => add(a, b, 1 + rule.toNumber()),
      [Cut.value]: (value, rule) => values.write(value, fateField.setSmall(1 + rule.toNumber()), BLANK),
    });
  },

  reduce(task, settings): Reducer {
    const [kept, cut, rows] = [Kind.kept, Kind.cut, Kind.cutRow].map((kind) => task.out(kind));
    const keyNames = (settings.keyNames ?? []).map(idOfText);
    const [last, first, second, third] = [new Id(), new Id(), new Id(), new Id()];
    const nameOf = (fate: number): Id => setText(first, nameOfRule(settings, fate - 1));

    function judgeEdges(node: Id, group: Group): void {
      const [, other, fateField, rankField] = group.fields;
      let links = 0;
      let weakest = Number.NaN;
      for (let hasMore = group.next(Kind.edge); hasMore; ) {
        const fate = fateField.toNumber();
        let rank = Number.NaN;
        for (last.hold(other); hasMore && last.equals(other); hasMore = group.next(Kind.edge))
          if (Number.isNaN(rank) || rankField.toNumber() < rank) rank = rankField.toNumber();
        if (fate === FORCED || fate === KEPT) {
          links++;
          weakest = weakerOf(weakest, rank);
        } else {
          rows.write(nameOf(fate), node, last, setScore(second, settings, rank));
          for (const end of [node, last]) cut.write(end, node, last);
        }
      }
      if (links > 0) kept.write(node, first.setSmall(links), second.setNumber(weakest));
    }

    function judgeValue(value: Id, group: Group): void {
      const [, fateField, record] = group.fields;
      let fate = KEPT;
      let records = 0;
      for (last.hold(BLANK); group.next(Kind.value); last.hold(record)) {
        fate = Math.min(fate, fateField.toNumber());
        if (last.equals(record)) continue;
        records++;
        if (fate !== KEPT) cut.write(record, value, BLANK);
      }
      if (fate !== KEPT) {
        const { key, parts } = readValueNode(value.toString());
        rows.write(nameOf(fate), keyNames[key], setText(second, parts.join("+")), third.setSmall(records));
      } else if (records > 1) kept.write(last, first.setSmall(1), second.setNumber(Number.NaN));
    }

    return byKey(task, (key, group) => (task.isValue(key) ? judgeValue : judgeEdges)(key, group));
  },
});

const sumNodes = defineStep({
  name: "node-details",

  map: (task) => mapRecords(task, { [Graph.label]: task.out(Kind.label), ...shuffle(task, Kind.kept, Kind.cut) }),

  reduce(task): Reducer {
    const [members, cuts] = [task.out(Kind.member), task.out(Kind.cutOfComponent)];
    const [label, first, second] = [new Id(), new Id(), new Id()];
    return byKey(task, (_, group): void => {
      if (!group.next(Kind.label)) throw new Error("a link has an end without a label.");
      label.hold(group.fields[1]);
      const { links, rank } = sumLinks(group, Kind.kept);
      members.write(label, first.setSmall(links), second.setNumber(rank));
      while (group.next(Kind.cut)) cuts.write(label, group.fields[1], group.fields[2]);
    });
  },
});

/** Adds up the records of a kind that have a count of links and the rank of the weakest. */
function sumLinks(group: Group, kind: number): { records: number; links: number; rank: number } {
  const sum = { records: 0, links: 0, rank: Number.NaN };
  for (; group.next(kind); sum.records++) {
    sum.links += group.fields[1].toNumber();
    sum.rank = weakerOf(sum.rank, group.fields[2].toNumber());
  }
  return sum;
}

type Notable = Omit<ComponentFacts, "weakestScore"> & { rank: number };

/** Negative if `a` is more worth a look: by its cuts, its weakest link, and its size. */
function compareNotable(a: Omit<Notable, "label">, b: Omit<Notable, "label">): number {
  const weakness = (rank: number): number => (Number.isNaN(rank) ? Number.NEGATIVE_INFINITY : rank);
  return b.cuts - a.cuts || weakness(b.rank) - weakness(a.rank) || b.size - a.size;
}

function keepNotable(all: Notable[], order: Order): Notable[] {
  const byLabel = (a: Notable, b: Notable): number => (toKey(a.label, order) < toKey(b.label, order) ? -1 : 1);
  return all.sort((a, b) => compareNotable(a, b) || byLabel(a, b)).slice(0, NOTABLE);
}

const sumComponents = defineStep<RuleSettings>({
  name: "details",

  map: (task) => mapRecords(task, shuffle(task, Kind.member, Kind.cutOfComponent)),

  reduce(task, settings): Reducer {
    const rows = task.out(Kind.componentRow);
    const [lastA, lastB, ...cells] = Array.from({ length: 6 }, () => new Id());
    const setCount = (cell: number, count: number): Id =>
      count < 2 ** 31 ? cells[cell].setSmall(count) : setText(cells[cell], String(count));
    let notable: Notable[] = [];

    function reduce(label: Id, group: Group): void {
      const { records: size, links, rank } = sumLinks(group, Kind.member);
      const [, a, b] = group.fields;
      let cuts = 0;
      for (lastA.hold(BLANK); group.next(Kind.cutOfComponent); lastA.hold(a), lastB.hold(b))
        if (!lastA.equals(a) || !lastB.equals(b)) cuts++;
      if (size === 1 && cuts === 0) return;
      rows.write(label, setCount(0, size), setCount(1, links), setScore(cells[2], settings, rank), setCount(3, cuts));
      const facts = { size, links, rank, cuts };
      if (notable.length < NOTABLE || compareNotable(facts, notable[NOTABLE - 1]) <= 0)
        notable = keepNotable([...notable, { ...facts, label: label.toString() }], task.order);
    }

    function end(): void {
      const out = task.out(Kind.notable);
      for (const { label, size, links, rank, cuts } of notable)
        out.writeAll([idOfText(label), ...[size, links, rank, cuts].map((number) => new Id().setNumber(number))]);
    }
    return byKey(task, reduce, { end });
  },
});

async function readNotable(engine: Engine, output: Records, settings: RuleSettings): Promise<ComponentFacts[]> {
  const all: Notable[] = [];
  const add = eachRecord((label, ...fields): void => {
    const [size, links, rank, cuts] = fields.map((field) => field.toNumber());
    all.push({ label: label.toString(), size, links, rank, cuts });
  });
  for await (const block of engine.read(output, [Kind.notable])) add(block);
  return keepNotable(all, engine.order).map(({ rank, ...facts }) =>
    !Number.isFinite(rank) ? facts : { ...facts, weakestScore: flipScore(settings, rank) },
  );
}

async function findDetails(
  engine: Engine,
  { labels, links, cuts }: Labelled,
  settings: RuleSettings,
): Promise<Details> {
  const judged = await engine.run(judgeLinks(settings), [links ?? [], cuts ?? []].flat());
  const members = await engine.run(sumNodes(), [labels, judged.output]);
  const { output } = await engine.run(sumComponents(settings), [members.output]);
  await engine.free(members.output);
  return {
    cuts: through(judged.output, only([Kind.cutRow])),
    components: through(output, only([Kind.componentRow])),
    notable: await readNotable(engine, output, settings),
  };
}

export const DETAILS: LinkFeature = {
  findFlag: ({ details }) => (details ? "--details" : undefined),
  canSplit: true,
  wrap:
    (engine, { rules }, label) =>
    async (links, { after = [] }): Promise<Labelled> => {
      const labelled = await label(links, {});
      const details = await findDetails(engine, labelled, (rules as RuleInput).settings);
      return { ...labelled, labels: through(labelled.labels, ...after), details };
    },
};
