// Which component inherits which entity: the greedy matching of generation/inherit.ts, in rounds. A claim that is the best
// of both its sides is sure to be accepted (locally dominant edges: Preis, STACS 1999), and the others of those sides drop out.
import { MiB } from "../base/bytes";
import type { Channel } from "../blocks/channel";
import { defineKinds } from "../blocks/kinds";
import { birthOf, type EntitySettings } from "../generation/entity";
import { compareClaims, type InheritRule } from "../generation/inherit";
import { BLANK, Id } from "../ids/id";
import { createIdBuffer } from "../ids/packed";
import { byKey, type Group } from "../steps/by-key";
import type { Engine, Records } from "../steps/engine";
import type { CompareFields } from "../steps/record-order";
import { RepeatCounter } from "../steps/repeats";
import { defineStep, type Mapper, mapRecords, type Reducer, shuffle } from "../steps/step";
import type { Task } from "../steps/task";
import { Change } from "./changes";

export const Match = defineKinds("matching", {
  taken: ["entity", "component"],
  /** The component is blank for nodes that are gone. */
  overlap: ["entity", "component", "shared"],
  /** `isBest` is 1 for the entity's first claim among those that are left. */
  claim: ["component", "entity", "shared", "born", "isBest"],
  /** An entity all of whose nodes are gone. */
  lost: ["entity"],
  lastClaim: ["zero", "entity", "shared", "born", "component"],
});

const Counter = { entities: "EntitiesClaiming", claimWords: "ClaimWords", open: "OpenClaims" } as const;
/** One reducer finishes the matching once the claims take no more than this, and than this share of its memory. */
const LAST_CLAIMS = { bytes: 4 * MiB, share: 1 / 32 };

/** For records that have a claim's entity, shared nodes and birth as their second, third and fourth field. */
export function orderClaims(rule: InheritRule): CompareFields {
  return (a, b) =>
    compareClaims(rule, a[2].toNumber(), a[3].toNumber(), b[2].toNumber(), b[3].toNumber()) ||
    a[1].compare(b[1], false);
}

function setCount(field: Id, count: number): Id {
  return count < 2 ** 31 ? field.setSmall(count) : field.setNumber(count);
}

/** Writes one entity's claims. It holds the best one back until it has seen all. */
class ClaimWriter {
  words = 0;
  private readonly out: Channel;
  private readonly best: Id = new Id();
  private mostShared = 0;
  private readonly shared: Id = new Id();
  private readonly born: Id = new Id();
  private readonly isBest: Id = new Id();
  private readonly spelled: DataView = createIdBuffer();

  constructor(
    private readonly task: Task,
    private readonly mark: string,
  ) {
    this.out = task.out(Match.claim);
  }

  add(entity: Id, component: Id, shared: number): void {
    const { best, mostShared, spelled } = this;
    if (mostShared === 0) this.born.setSmall(birthOf(spelled, 0, entity.spell(spelled), this.mark));
    else if ((mostShared - shared || component.compare(best, this.task.isNatural)) > 0) {
      this.write(entity, component, shared, 0);
      return;
    } else this.write(entity, best, mostShared, 0);
    best.hold(component);
    this.mostShared = shared;
  }

  /** False if the entity has no claim. */
  end(entity: Id): boolean {
    if (this.mostShared === 0) return false;
    this.write(entity, this.best, this.mostShared, 1);
    this.mostShared = 0;
    return true;
  }

  private write(entity: Id, component: Id, shared: number, isBest: number): void {
    this.out.write(component, entity, setCount(this.shared, shared), this.born, this.isBest.setSmall(isBest));
    this.words += component.length + entity.length + 3;
  }
}

/** By entity: one that is still free adds up its nodes in each component, and claims those. */
const claim = defineStep<EntitySettings>({
  name: "entities-claim",

  map(task): Mapper {
    const [taken, overlaps] = [task.out(Match.taken), task.out(Match.overlap)];
    const nodes = new RepeatCounter(overlaps);
    const countNode = (entity: Id, component: Id): void => (entity.isBlank ? undefined : nodes.add(entity, component));
    const mapper = mapRecords(task, {
      [Change.stayed]: (_node, label, entity) => countNode(entity, label),
      [Change.moved]: (_node, _before, after, entity) => countNode(entity, after),
      [Match.taken]: (entity) => taken.write(entity, BLANK),
      [Match.overlap]: overlaps,
    });
    return { ...mapper, flush: () => nodes.flush() };
  },

  reduce(task, { mark }): Reducer {
    const [claims, lost] = [new ClaimWriter(task, mark), task.out(Match.lost)];
    const last = new Id();
    let entities = 0;
    function reduce(entity: Id, group: Group): void {
      if (group.next(Match.taken)) return;
      const [, component, count] = group.fields;
      let shared = 0;
      // The overlaps with one component come side by side.
      while (group.next(Match.overlap)) {
        if (component.isBlank) continue;
        if (shared > 0 && !last.equals(component)) {
          claims.add(entity, last, shared);
          shared = 0;
        }
        if (shared === 0) last.hold(component);
        shared += count.toNumber();
      }
      if (shared > 0) claims.add(entity, last, shared);
      if (!claims.end(entity)) lost.write(entity);
      entities++;
    }
    const end = (): void => {
      task.count(Counter.entities, entities);
      task.count(Counter.claimWords, claims.words);
    };
    return byKey(task, reduce, { end });
  },
});

/** By component: it takes its best claim if that is the entity's best too. Otherwise its claims stay open. */
const accept = defineStep<EntitySettings>({
  name: "entities-accept",

  map: (task) => mapRecords(task, shuffle(task, Match.claim)),

  reduce(task, { inherit }): Reducer {
    const [taken, overlaps] = [task.out(Match.taken), task.out(Match.overlap)];
    let open = 0;
    function reduce(component: Id, group: Group): void {
      const [, entity, shared, , isBest] = group.fields;
      group.next(Match.claim);
      if (isBest.toNumber() === 1) {
        taken.write(entity, component);
        return;
      }
      open++;
      do overlaps.write(entity, component, shared);
      while (group.next(Match.claim));
    }
    const comparisons = { [Match.claim]: orderClaims(inherit) };
    return byKey(task, reduce, { comparisons, end: () => task.count(Counter.open, open) });
  },
});

/** Takes the last claims one by one, since a chain of them could need a round for each. */
const finish = defineStep<EntitySettings>({
  name: "entities-finish",

  map(task): Mapper {
    const [claims, zero] = [task.out(Match.lastClaim), new Id().setSmall(0)];
    return mapRecords(task, {
      [Match.claim]: (component, entity, shared, born) => claims.write(zero, entity, shared, born, component),
    });
  },

  reduce(task, { inherit }): Reducer {
    const taken = task.out(Match.taken);
    const byEntity = orderClaims(inherit);
    function reduce(_: Id, group: Group): void {
      const [, entity, , , component] = group.fields;
      const [entities, components] = [new Set<string>(), new Set<string>()];
      while (group.next(Match.lastClaim)) {
        const [old, label] = [entity.toString(), component.toString()];
        if (entities.has(old) || components.has(label)) continue;
        entities.add(old);
        components.add(label);
        taken.write(entity, component);
      }
    }
    const inOrder: CompareFields = (a, b) => byEntity(a, b) || a[4].compare(b[4], task.isNatural);
    return byKey(task, reduce, { comparisons: { [Match.lastClaim]: inOrder }, memoryShare: 1 / 2 });
  },
});

export interface Matching {
  /** Every `Match.claim` and `Match.lost`. */
  claims: Records;
  /** Each round's `Match.taken`. The first round gives an entity only the component that has most of its nodes. */
  rounds: Records[];
  /** How many entities the nodes had. */
  entities: number;
}

/** `nodes` are records of `Change.moved` and `Change.stayed`, with all nodes of the entities among them. */
export async function matchEntities(engine: Engine, nodes: Records[], settings: EntitySettings): Promise<Matching> {
  const first = await engine.run(claim(settings), nodes);
  const matching: Matching = { claims: first.output, rounds: [], entities: first.count(Counter.entities) };
  const fewBytes = Math.min(LAST_CLAIMS.bytes, LAST_CLAIMS.share * engine.taskBytes);
  for (let claims = first; claims.count(Counter.claimWords) > 0; ) {
    const isLast = claims !== first && 4 * claims.count(Counter.claimWords) <= fewBytes;
    const accepted = await engine.run((isLast ? finish : accept)(settings), [claims.output]);
    matching.rounds.push(accepted.output);
    if (claims !== first) await engine.free(claims.output);
    if (accepted.count(Counter.open) === 0) break;
    claims = await engine.run(claim(settings), [accepted.output]);
  }
  return matching;
}
