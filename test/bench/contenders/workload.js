// The control loop. Each contender gives `set(sensor, value)`, which is one transaction, and `state()`.
import { dice } from "../measure.js";

export const LIMIT = 700_000;
export const [SENSORS, FANS] = [4, 2];

/** Gives a function that makes so many seeded readings. Three in ten are above the limit. */
export function readings(zones, set, seed = 1) {
  const roll = dice(seed);
  return {
    next: () => set(roll(zones * SENSORS), roll(1_000_000) + 1),
    run(count) {
      for (let i = 0; i < count; i++) set(roll(zones * SENSORS), roll(1_000_000) + 1);
    },
  };
}

export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** What all contenders must agree on. */
export function stateOf(speeds, alarms) {
  const digest = (numbers) => numbers.reduce((sum, number, i) => sum + number * (1 + (i % 97)), 0);
  return `${digest(speeds)} ${digest(alarms)}`;
}
