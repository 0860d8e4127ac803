/** A short name for a text. Stores hold these, so the result for a given text must never change. */
export function digest(text: string): string {
  // 64-bit FNV-1a, over code points.
  let hash = 0xcbf29ce484222325n;
  for (const character of text) {
    hash = BigInt.asUintN(64, (hash ^ BigInt(character.codePointAt(0)!)) * 0x100000001b3n);
  }
  return hash.toString(36);
}
