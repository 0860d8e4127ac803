import { writeSync } from "node:fs";
import type { Progress } from "../../../runtime/admin/index.js";

/** Shows on the standard error how far some work has come, once it has taken long enough to be waited for. */
export function progress(label: string): Progress {
  const { isTTY } = process.stderr;
  const pause = isTTY ? 200 : 1000;
  let due: number | undefined;
  let isShown = false;
  return (done, total) => {
    const now = Date.now();
    const isOver = done >= total;
    due ??= now + pause;
    if (isOver ? isShown : now >= due) {
      const text = `${label}: ${Math.floor((100 * done) / total)}%`;
      // The work does not yield, so a buffered write would show only at its end.
      writeSync(process.stderr.fd, isTTY ? `\r\x1b[K${isOver ? "" : text}` : `${text}\n`);
      [due, isShown] = [now + pause, true];
    }
    if (isOver) [due, isShown] = [undefined, false];
  };
}
