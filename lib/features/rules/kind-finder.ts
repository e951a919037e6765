import { NO_RULE, type RuleSettings } from "../../formats/common/rule-settings";
import type { Id } from "../../ids/id";
import { byteOfText, lengthOfText } from "../../ids/packed";

/** Tells which rule of `--at-most-one` counts a node, by the `KIND:` that its ID starts with. */
export class KindFinder {
  private readonly kinds: { rule: number; start: Buffer }[];

  constructor({ atMostOne }: RuleSettings) {
    this.kinds = atMostOne.flatMap(({ name, key }, rule) =>
      key === undefined ? [{ rule, start: Buffer.from(`${name}:`, "latin1") }] : [],
    );
  }

  get isEmpty(): boolean {
    return this.kinds.length === 0;
  }

  findRule({ words, at }: Id): number {
    const { kinds } = this;
    const length = lengthOfText(words[at]);
    for (let i = 0; i < kinds.length; i++) {
      const { rule, start } = kinds[i];
      let same = 0;
      while (same < length && same < start.length && byteOfText(words, at, same) === start[same]) same++;
      if (same === start.length) return rule;
    }
    return NO_RULE;
  }
}
