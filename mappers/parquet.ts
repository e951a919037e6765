// No task: the bundle that reads Parquet, for mappers and the driver.
export * from "../lib/formats/parquet";
