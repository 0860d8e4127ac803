const MAX_CELL_LENGTH = 60;

/** Text in columns. Control characters are spelt out, so that no row can steer the terminal. */
export function grid(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const cells = [head, ...rows].map((row) => row.map(escapeControls));
  const widths = head.map((_, i) => cells.reduce((width, row) => Math.max(width, [...row[i]].length), 0));
  const line = (row: readonly string[]): string =>
    row
      .map((cell, i) => cell + " ".repeat(widths[i] - [...cell].length))
      .join("  ")
      .trimEnd();
  return [cells[0], widths.map((width) => "-".repeat(width)), ...cells.slice(1)].map(line).join("\n");
}

/** A row's value, which may be of any length. */
export function shortened(text: string): string {
  return text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH - 1)}…` : text;
}

function escapeControls(text: string): string {
  return text.replace(
    /[\p{Cc}\u2028-\u202e]/gu,
    (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
