const LONGEST_QUOTE = 120;

/** Escapes control characters, so that users' text cannot start a line (a counter, say) or drive a terminal. */
export function escapeControls(text: string): string {
  return text.replace(/[\x00-\x1f\x7f-\x9f\u2028\u2029]/g, (char: string): string =>
    char === "\t" ? "\\t" : `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Users' text for a message: quoted, escaped and cut short. Bytes are shown as UTF-8. */
export function quote(text: string | Uint8Array): string {
  const whole = typeof text === "string" ? text : Buffer.from(text.subarray(0, 4 * LONGEST_QUOTE)).toString();
  return `"${escapeControls(whole.length > LONGEST_QUOTE ? `${whole.slice(0, LONGEST_QUOTE)}...` : whole)}"`;
}

/** `1234567` as `1,234,567`. Loading Intl for this would add a tenth to a small run. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `1 node`, `1,200 nodes`. */
export function countOf(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}
