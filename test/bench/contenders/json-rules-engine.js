import { Engine } from "json-rules-engine";
import { FANS, LIMIT, SENSORS, stateOf, times } from "./workload.js";

/** It holds no data and does not chain, so the program does both, with an engine for each rule. */
export function start(count) {
  const zones = times(count, () => ({ limit: LIMIT, alarms: 0, speeds: times(FANS, () => 0) }));
  const values = times(count * SENSORS, () => 0);
  const engineFor = (condition) => new Engine([{ conditions: { all: [condition] }, event: { type: "met" } }]);
  const tooHot = engineFor({ fact: "value", operator: "greaterThan", value: { fact: "limit" } });
  const atTop = engineFor({ fact: "speed", operator: "equal", value: 5000 });
  return {
    async set(sensor, value) {
      if (values[sensor] === value) return;
      values[sensor] = value;
      const zone = zones[Math.floor(sensor / SENSORS)];
      if ((await tooHot.run({ value, limit: zone.limit })).events.length === 0) return;
      for (let fan = 0; fan < FANS; fan++) {
        const speed = (zone.speeds[fan] = (zone.speeds[fan] + 500) % 5500);
        zone.alarms += (await atTop.run({ speed })).events.length;
      }
    },
    state: () =>
      stateOf(
        zones.flatMap(({ speeds }) => speeds),
        zones.map(({ alarms }) => alarms),
      ),
  };
}
