import { openApp } from "../load.js";
import { FANS, LIMIT, SENSORS, stateOf, times } from "./workload.js";

export async function start(zones, { app = "control", ...options } = {}) {
  const { db, Zone, Sensor, Fan } = await openApp(app, options);
  await db.commit(() =>
    times(zones, () => {
      const zone = Zone.insert({ limit: LIMIT });
      times(SENSORS, () => Sensor.insert({ zone }));
      times(FANS, () => Fan.insert({ zone }));
    }),
  );
  const sensors = [...Sensor.list()];
  return {
    db,
    set: (sensor, value) => db.transaction(() => (sensors[sensor].value = value)),
    commit: (sensor, value) => db.commit(() => (sensors[sensor].value = value)),
    state: () =>
      stateOf(
        [...Fan.list()].map(({ speed }) => speed),
        [...Zone.list()].map(({ alarms }) => alarms),
      ),
  };
}
