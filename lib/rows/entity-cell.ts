// The third cell of a generation's rows, if it has entities. Whoever wants only the labels passes it over.

export const ENTITY_BYTES = 24;

export function isEntity(text: string): boolean {
  return /^e[0-9a-v]{23}$/.test(text);
}
