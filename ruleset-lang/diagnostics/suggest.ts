/** Longer texts are not mistyped names, and comparing them would be slow. */
const MAX_NAME_LENGTH = 100;

/** The candidate that `name` most likely misspells, if any is close. Of equally close ones, the first. */
export function suggest(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > MAX_NAME_LENGTH) return undefined;
  const typed = fold(name);
  let best: string | undefined;
  let limit = typed.length < 3 ? 0 : Math.max(1, Math.floor(typed.length / 3));
  for (const candidate of candidates) {
    if (candidate === name || candidate === "") continue;
    const folded = fold(candidate);
    if (Math.abs(folded.length - typed.length) > limit) continue;
    const distance = editDistance(typed, folded);
    if (distance > limit) continue;
    if (distance === 0) return candidate;
    best = candidate;
    limit = distance - 1;
  }
  return best;
}

/** Letter case and underscores cost nothing, so `isOpen` finds `is_open`. */
function fold(name: string): string {
  return name.toLowerCase().replaceAll("_", "");
}

/** Counts insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let earlier: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const replaced = previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, replaced, swapped ? earlier[j - 2] + 1 : Infinity);
    }
    [earlier, previous] = [previous, row];
  }
  return previous[b.length];
}
