// Entities by jobs, for changes of any size. It is the matching of inherit.ts in rounds: an overlap that is the best
// of both its sides is accepted (locally dominant edges: Preis, STACS 1999), and those of a taken side drop out.
//
// Between the jobs a row starts with its kind. A component is named by the sort key of its label.
//
//   node     node, old label, old entity, new label         taken   entity, component
//   overlap  entity, component, shared                      heir    entity, the entity of most of its nodes
//   best     the same, for an entity's best overlap         lost    entity, when all its nodes are gone
//
// The last two jobs write the rows of the generation's tables, each after the name of its table.
//
// A mapper writes a key, a cell that orders the key's rows, and others. No reducer holds more than one row.
import { PADDING, viewOf } from "../base/bytes";
import { fromKey, MAX_ID_BYTES, type Order, toKey } from "../ids/order";
import { isEntity } from "../rows/entity-cell";
import type { EntityMaker } from "./entity";

export const StepCounter = { live: "LiveOverlaps" } as const;

export interface StepContext {
  order: Order;
  emit(...cells: string[]): void;
  count(counter: string): void;
}

export interface StepMapper {
  row(cells: string[]): void;
  end?(): void;
}

/** Takes the rows of one key, without it. */
export interface Group {
  row(cells: string[]): void;
  close?(): void;
}

export interface Step {
  /** `isNew` if the rows are the new labels. */
  map(context: StepContext, isNew: boolean): StepMapper;
  reduce(context: StepContext, maker: EntityMaker): (key: string) => Group;
}

/** The overlaps that a mapper adds up before it writes them. */
const MOST_COMBINED = 4096;
const MOST_SHARED = 10 ** 15 - 1;

/** Sorts the larger count first. */
function rank(shared: string): string {
  return String(MOST_SHARED - Number(shared)).padStart(15, "0");
}

const join: Step = {
  map: ({ emit }, isNew) => ({ row: ([node, label, entity = ""]) => emit(node, isNew ? "new" : "old", label, entity) }),
  reduce:
    ({ emit }) =>
    (node): Group => {
      let [oldLabel, oldEntity, newLabel] = ["", "", ""];
      return {
        row([age, label, entity]): void {
          if (age === "new") newLabel = label;
          else [oldLabel, oldEntity] = [label, entity];
        },
        close: () => emit("node", node, oldLabel, oldEntity, newLabel),
      };
    },
};

/** By entity. */
const overlaps: Step = {
  map({ emit, order }): StepMapper {
    const counts = new Map<string, number>();
    const end = (): void => {
      for (const [cells, count] of counts) emit(cells, String(count));
      counts.clear();
    };
    const row = ([, , , entity, label]: string[]): void => {
      if (entity === "") return;
      const cells = `${entity}\t>${label && toKey(label, order)}`;
      if (counts.set(cells, (counts.get(cells) ?? 0) + 1).size === MOST_COMBINED) end();
    };
    return { row, end };
  },
  reduce:
    ({ emit }) =>
    (entity): Group => {
      let [component, shared] = ["", 0];
      let best = { component, shared };
      const endOverlap = (): void => {
        if (component !== "") emit("overlap", entity, component, String(shared));
        if (component !== "" && shared > best.shared) best = { component, shared };
        shared = 0;
      };
      return {
        row([marked, count]): void {
          if (marked.slice(1) !== component) endOverlap();
          component = marked.slice(1);
          shared += Number(count);
        },
        close(): void {
          endOverlap();
          if (best.shared > 0) emit("best", entity, best.component, String(best.shared));
          else emit("lost", entity);
        },
      };
    },
};

/** By component: it takes its best overlap, if that is the entity's best too. Otherwise its overlaps stay live. */
const accept: Step = {
  map: ({ emit }) => ({
    row([kind, entity, component, shared]): void {
      if (kind !== "lost") emit(component, rank(shared) + entity + kind, kind, entity, shared);
    },
  }),
  reduce:
    ({ emit, count }) =>
    (component): Group => {
      let isTaken: boolean | undefined;
      return {
        row([, kind, entity, shared]): void {
          if (isTaken === undefined && kind === "best") emit("taken", entity, component);
          isTaken ??= kind === "best";
          if (isTaken || kind === "best") return;
          emit("overlap", entity, component, shared);
          count(StepCounter.live);
        },
      };
    },
};

/** By entity: the overlaps of one that was taken drop out, and any other names its best. */
const propose: Step = {
  map: ({ emit }) => ({
    row: ([kind, entity, component, shared]) =>
      kind === "taken" ? emit(entity, "0", "") : emit(entity, `1${rank(shared)}${component}`, component, shared),
  }),
  reduce:
    ({ emit, count }) =>
    (entity): Group => {
      let isTaken: boolean | undefined;
      return {
        row([place, component, shared]): void {
          if (isTaken === undefined && place !== "0") emit("best", entity, component, shared);
          isTaken ??= place === "0";
          if (isTaken) return;
          emit("overlap", entity, component, shared);
          count(StepCounter.live);
        },
      };
    },
};

const label: Buffer = Buffer.alloc(MAX_ID_BYTES + PADDING);
const labelView: DataView = viewOf(label);

/** By component, or by node if it is gone: the component's entity is known before its nodes come. */
const assign: Step = {
  map: ({ emit, order }) => ({
    row([kind, ...cells]): void {
      const [entity, component, shared] = cells;
      if (kind === "node") emit(cells[3] ? `>${toKey(cells[3], order)}` : `<${cells[0]}`, "3", ...cells);
      else if (kind === "taken") emit(`>${component}`, "0", entity);
      else if (kind === "overlap") emit(`>${component}`, `1${rank(shared)}${entity}`, entity);
      else if (kind === "best") emit(`>${component}`, "2", entity);
    },
  }),
  reduce:
    ({ emit, count, order }, maker) =>
    (key): Group => {
      let entity = key[0] === "<" ? "" : undefined;
      const create = (source: string): string => {
        const made = String(maker.make(labelView, 0, label.write(fromKey(key.slice(1), order), "latin1")));
        const event = source ? "split" : "created";
        emit("events", event, made, source);
        count(event);
        return made;
      };
      return {
        row([[place], first, oldLabel, oldEntity, newLabel]): void {
          entity ??= place === "0" ? first : create(place === "1" ? first : "");
          if (place === "2" && first !== entity) emit("heir", first, entity);
          if (place !== "3") return;
          if (newLabel) emit("labels", first, newLabel, entity);
          if (oldLabel !== newLabel || oldEntity !== entity)
            emit("changes", first, oldLabel, newLabel, oldEntity, entity);
        },
      };
    },
};

/** By entity: one that was not taken has ended, and the redirects to it follow it or end too. */
const redirect: Step = {
  map: ({ emit }) => ({
    row([kind, entity, heir]): void {
      if (kind === "taken") emit(entity, "0", "");
      else if (kind === "heir" || kind === "lost") emit(entity, "1", heir ?? "");
      // A row of the earlier `_redirects`.
      else if (isEntity(kind)) emit(entity, "2", kind);
    },
  }),
  reduce:
    ({ emit, count }) =>
    (entity): Group => {
      let current: string | undefined;
      return {
        row([place, other]): void {
          if (place === "1" && current === undefined) {
            const event = other ? "merged" : "retired";
            current = other;
            emit("events", event, entity, other);
            count(event);
            if (other) emit("redirects", entity, other);
          }
          current ??= entity;
          if (place === "2" && current) emit("redirects", other, current);
        },
      };
    },
};

export const STEPS = { join, overlaps, accept, propose, assign, redirect } as const;
export type StepName = keyof typeof STEPS;
