type Column = Uint8Array | Uint16Array | Int32Array | Uint32Array | Float64Array;

/** The array itself if it has `length` cells, or else a longer copy. The system backs only the cells that get used. */
export function growTo<T extends Column>(array: T, length: number): T {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => T)(2 * length);
  longer.set(array);
  return longer;
}
