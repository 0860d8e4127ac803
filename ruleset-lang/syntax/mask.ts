import type { Range } from "./tree.js";

/**
 * Replaces the dialect by TypeScript of the same length, so that TypeScript's own parser can read a
 * ruleset file and every offset in its tree holds for the original.
 */
export class Mask {
  private readonly edits: (Range & { text: string })[] = [];

  /** Puts `text`, cut or padded with spaces to fit, in the place of `range`. */
  replace({ start, end }: Range, text = ""): void {
    this.edits.push({ start, end, text: text.slice(0, end - start).padEnd(end - start) });
  }

  apply(original: string): string {
    const pieces: string[] = [];
    let position = 0;
    for (const { start, end, text } of this.edits.sort((a, b) => a.start - b.start)) {
      if (start < position) continue;
      pieces.push(original.slice(position, start), text);
      position = end;
    }
    return pieces.join("") + original.slice(position);
  }
}
