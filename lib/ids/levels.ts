// With `--thresholds`, a pair's level is the number of thresholds that its score reaches. So a threshold links the
// pairs of its own level and above, and no score is kept.

export const MAX_THRESHOLDS = 16;
/** Between jobs, a level is a row's tag: this plus the level. */
export const LEVEL_TAG = 0x40;

/** A pair with no score reaches all. */
export function levelOf(score: number, thresholds: number[]): number {
  let level = 0;
  for (let i = 0; i < thresholds.length; i++) if (!(score < thresholds[i])) level++;
  return level;
}

/** For each threshold, highest first: its level, and its place among those given. With none, all pairs have level 1. */
export function listLevels(thresholds: number[] = [0]): { level: number; column: number }[] {
  return thresholds
    .map((threshold: number, column: number) => ({ level: levelOf(threshold, thresholds), column }))
    .sort((a, b) => b.level - a.level);
}
