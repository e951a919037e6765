let stream: NodeJS.WriteStream | undefined;

/** A message that finds the log's disk full, or its reader gone, is dropped: it must not end a run or change its exit code. */
export function openStderr(): NodeJS.WriteStream {
  stream ??= process.stderr.on("error", (): void => {});
  return stream;
}

export function writeStderr(text: string): void {
  openStderr().write(text);
}
