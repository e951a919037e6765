// What can happen to an entity from one generation to the next.

export const EVENTS = ["created", "merged", "split", "retired"] as const;
export type EventCounts = Record<(typeof EVENTS)[number], number>;

export function createEventCounts(): EventCounts {
  return { created: 0, merged: 0, split: 0, retired: 0 };
}
