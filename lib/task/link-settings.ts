// The variables of the jobs that stand before and after an algorithm, for records, hubs and thresholds.

export const LinkSetting = {
  /** The rows of the keys' values are wanted, and not those of the records. */
  wantsValues: "CCF_WANTS_VALUES",
} as const;
