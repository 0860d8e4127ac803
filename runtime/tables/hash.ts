const float = new Float64Array(1);
const halves = new Int32Array(float.buffer);

/** Differs between runs, so that no fixed set of keys can be made to collide. Order never depends on it. */
export const SEED = (Math.random() * 2 ** 30) | 0;

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

/** Folds a value into `hash`. Values that are `===`, or arrays of such, fold alike. */
export function hashValue(hash: number, value: unknown): number {
  if (typeof value === "number") {
    if ((value | 0) === value) return mix(mix(hash, value), 0);
    float[0] = value;
    return mix(mix(mix(hash, halves[0]), halves[1]), 0);
  }
  if (typeof value === "string") {
    for (let i = 0; i < value.length; i++) hash = mix(hash, value.charCodeAt(i));
    return mix(hash, value.length);
  }
  if (typeof value === "bigint") {
    return mix(mix(mix(hash, Number(BigInt.asIntN(32, value))), Number(value >> 32n)), 0);
  }
  return Array.isArray(value) ? value.reduce<number>(hashValue, hash) : mix(hash, value ? 1 : 0);
}
