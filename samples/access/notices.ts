import { setTimeout as sleep } from "node:timers/promises";

/** Stands in for a pager service. Longer texts take longer, so unordered calls would overtake each other. */
export async function send(text: string): Promise<void> {
  await sleep(text.length / 4);
  console.log(text);
}
