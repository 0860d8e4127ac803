import stringWidth from "string-width";

const MAX_CELL_WIDTH = 60;

/** Text in columns. Control characters are spelt out, so that stored text cannot send commands to the terminal. */
export function grid(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const cells = [head, ...rows].map((row) => row.map(escapeControls));
  const widths = head.map((_, i) => cells.reduce((width, row) => Math.max(width, stringWidth(row[i])), 0));
  const line = (row: readonly string[]): string =>
    row
      .map((cell, i) => cell + " ".repeat(widths[i] - stringWidth(cell)))
      .join("  ")
      .trimEnd();
  return [cells[0], widths.map((width) => "-".repeat(width)), ...cells.slice(1)].map(line).join("\n");
}

const graphemes = new Intl.Segmenter();

/** Cuts a long value to the width of a cell, and never within a character. */
export function fitCell(value: string): string {
  const text = escapeControls(value);
  if (text.length * 2 <= MAX_CELL_WIDTH) return text;
  let [width, kept] = [0, 0];
  for (const { segment, index } of graphemes.segment(text)) {
    if (width < MAX_CELL_WIDTH) kept = index;
    width += stringWidth(segment);
    if (width > MAX_CELL_WIDTH) return `${text.slice(0, kept)}…`;
  }
  return text;
}

/** These include the characters that reverse the direction of text. */
function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
