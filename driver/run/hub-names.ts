// Hubs as the user knows them: an ID, or a key's value.

import { countOf, quote } from "../../lib/base/text";
import type { CensusResult } from "../../lib/graph/census";
import { countComponents } from "../../lib/graph/census";
import { isValueNode, readValueNode } from "../../lib/ids/value-node";
import type { InputOptions } from "../base/input-options";
import type { Hub, Hubs } from "../base/summary";
import { parseLinking } from "../input/linking";

const LISTED = 10;

export const decode = (latin1: string): string => Buffer.from(latin1, "latin1").toString();

/** From a census that has degrees for sizes. */
export function listHubs({ histogram, largest }: CensusResult, options: InputOptions): Hubs {
  const keys = parseLinking(options)?.keys;
  const describe = ({ label, size: degree }: CensusResult["largest"][number]): Hub => {
    if (!keys || !isValueNode(label)) return { id: decode(label), degree };
    const { key, parts } = readValueNode(label);
    return { id: decode(parts.join("+")), key: decode(keys[key].name), degree };
  };
  return {
    count: countComponents({ histogram }),
    largest: largest.slice(0, LISTED).map(describe),
  };
}

/** `email "none" (412 records)`, or `"17" (90 neighbours)`. */
export function describeHub({ id, key, degree }: Hub): string {
  if (key === undefined) return `${quote(id)} (${countOf(degree, "neighbour")})`;
  return `${quote(key).slice(1, -1)} ${quote(id)} (${countOf(degree, "record")})`;
}
