// Draws what each process does, and what is done to it. Only the timing of a run does not follow from its seed.

import { RELEASES } from "./workload.js";

export const NEWEST = RELEASES.length - 1;

const often = (role, times) => Array(times).fill(role);

/**
 * Each lane runs one process after another, and draws their roles and their writers' numbers of commits from
 * its lists. The first lane keeps the store busy, so that the others start and end in the middle of commits.
 */
export const LANES = {
  disk: [
    { roles: [...often("writer", 9), "worker"], commits: [1, 1, 10, 50, 600] },
    { roles: [...often("reader", 4), "writer", "writer", "backup"], commits: [1, 10] },
    { roles: [...often("reader", 7), "export"] },
  ],
  postgres: [
    { roles: ["writer"], commits: [50, 300] },
    { roles: ["writer"], commits: [1, 1, 3] },
    { roles: ["writer", "writer", "worker"], commits: [1, 1, 20] },
    { roles: [...often("writer", 4), ...often("reader", 4), "backup", "export"], commits: [1, 10] },
  ],
};

/** `progress` goes from 0 to 1 in a round. Each release is rolled out in turn, and older ones keep coming back. */
export function drawTask(roll, { roles, commits }, progress) {
  const pick = (choices) => choices[roll(choices.length)];
  const role = pick(roles);
  const latest = Math.floor(progress * RELEASES.length);
  return {
    role,
    seed: roll(2 ** 31),
    release: roll(4) === 0 ? roll(latest + 1) : latest,
    hasRules: role === "worker" || (role === "writer" && roll(3) > 0),
    dispatch: pick(["sync", "background"]),
    callers: pick([1, 1, 3]),
    // Commits for a writer, refreshes for a reader, and hundredths of a second for a worker.
    steps: pick(role === "writer" ? commits : role === "reader" ? [5, 20, 100] : [5, 40]),
  };
}

/** A signal comes `delay` milliseconds after the process's `report`th report, or after its start if that is 0. */
export function drawFaults(roll, { role, steps }) {
  const isTool = role === "backup" || role === "export";
  const moment = () => {
    if (isTool) return { report: 0, delay: roll(400) };
    // The first report comes just before `open`, and the second just after it.
    if (roll(3) === 0) return { report: 1, delay: roll(80) };
    return role === "writer"
      ? { report: 2 + roll(2 * steps), delay: roll(5) }
      : { report: 2, delay: roll(40) };
  };
  return {
    kill: roll(10) < 3 && { ...moment(), signal: isTool && roll(2) === 0 ? "SIGINT" : "SIGKILL" },
    pause: roll(10) === 0 && { ...moment(), duration: roll(400) },
    cut: roll(4) === 0 && { message: 1 + roll(40), losesAnswer: roll(2) === 0 },
  };
}
