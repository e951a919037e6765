const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

/** `1234567` as `1.23M`. */
export function formatCompact(value: number): string {
  return COMPACT.format(value);
}

export function formatSeconds(seconds: number): string {
  if (seconds >= 7200) return `${(seconds / 3600).toFixed(1)} h`;
  if (seconds >= 600) return `${Math.round(seconds / 60)} min`;
  return `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
}

/** A percentage that is 0% or 100% only if it is so exactly. */
export function formatShare(part: number, whole: number): string {
  if (part === 0 || part === whole) return part === 0 ? "0%" : "100%";
  const percent = (100 * part) / whole;
  return percent < 0.1 ? "<0.1%" : percent > 99.9 ? ">99.9%" : `${percent.toFixed(1)}%`;
}

/** An ISO 8601 time in UTC, to the minute. */
export function formatTime(iso: string): string {
  return iso.replace(/T(\d\d:\d\d).*Z$/, " $1 UTC");
}
