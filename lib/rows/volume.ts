/** How much a task, a thread or a job has read or written. */
export interface Volume {
  rows: number;
  bytes: number;
}

export function sumOf(volumes: Volume[]): Volume {
  return {
    rows: volumes.reduce((sum, { rows }) => sum + rows, 0),
    bytes: volumes.reduce((sum, { bytes }) => sum + bytes, 0),
  };
}
