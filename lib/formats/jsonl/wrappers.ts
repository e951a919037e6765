// MongoDB exports a value that JSON lacks as an object of one field, such as `{"$oid": "5f…"}`. It stands for that value.
import { JsonType } from "./scanner";

/** No longer object is a wrapper. */
export const LONGEST_WRAPPER = 512;

const NAMES = "oid|uuid|symbol|date|numberInt|numberLong|numberDouble|numberDecimal";
const PLAIN = new RegExp(String.raw`^\{\s*"\$(${NAMES})"\s*:\s*"([ !#-[\]-~]*)"\s*\}`);
const MILLISECONDS = /^\{\s*"\$date"\s*:\s*(?:(-?\d+)|\{\s*"\$numberLong"\s*:\s*"(-?\d+)"\s*\})\s*\}/;
const BINARY = /^\{\s*"\$binary"\s*:\s*(?:\{\s*"base64"\s*:\s*)?"([\w+/=]*)"\s*[,}]/;
/** How a sample names what a wrapper holds. */
const WRAPPED_NAME = new RegExp(String.raw`\.\$(${NAMES}|binary)(\.(\$numberLong|base64))?$`);

export interface Unwrapped {
  type: number;
  text: string;
}

/** What the object at the start of some text wraps, if it is a wrapper. */
export function unwrap(object: string): Unwrapped | undefined {
  const [, name, text] = PLAIN.exec(object) ?? [];
  if (text !== undefined) {
    if (!name.startsWith("number")) return { type: JsonType.string, text };
    if (/^-?(0|[1-9]\d*)$/.test(text)) return { type: JsonType.integer, text };
    return /^(-?\d+(\.\d+)?(e[+-]?\d+)?|NaN|-?Infinity)$/i.test(text) ? { type: JsonType.float, text } : undefined;
  }
  const time = MILLISECONDS.exec(object);
  const other = time ? new Date(Number(time[1] ?? time[2])).toJSON()?.replace(".000Z", "Z") : BINARY.exec(object)?.[1];
  return other === undefined ? undefined : { type: JsonType.string, text: other };
}

/** `_id` for `_id.$oid`. Any other name stays as it is. */
export function nameOfWrapper(name: string): string {
  return name.replace(WRAPPED_NAME, "");
}
