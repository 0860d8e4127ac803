/** Cuts a text that is longer than `length`, and marks the cut. It never splits a surrogate pair. */
export function truncate(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

/** `1 row`, `1,200 rows` */
export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}
