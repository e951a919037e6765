/** A message that finds the log's disk full, or its reader gone, is dropped: it must not end a run or change its exit code. */
export function writeStderr(text: string): void {
  const { stderr } = process;
  if (stderr.listenerCount("error") === 0) stderr.on("error", (): void => {});
  stderr.write(text);
}
