import { action, observable, reaction } from "mobx";
import { FANS, LIMIT, SENSORS, stateOf, times } from "./workload.js";

export function start(count) {
  const zones = times(count, () => {
    const zone = {
      limit: observable.box(LIMIT),
      alarms: observable.box(0),
      speeds: times(FANS, () => observable.box(0)),
    };
    for (const speed of zone.speeds)
      reaction(
        () => speed.get(),
        (now) => now === 5000 && zone.alarms.set(zone.alarms.get() + 1),
      );
    return zone;
  });
  const values = zones.flatMap((zone) =>
    times(SENSORS, () => {
      const value = observable.box(0);
      reaction(
        () => value.get(),
        (now) => {
          if (now > zone.limit.get()) for (const speed of zone.speeds) speed.set((speed.get() + 500) % 5500);
        },
      );
      return value;
    }),
  );
  return {
    set: action((sensor, value) => values[sensor].set(value)),
    state: () =>
      stateOf(
        zones.flatMap(({ speeds }) => speeds.map((speed) => speed.get())),
        zones.map(({ alarms }) => alarms.get()),
      ),
  };
}
