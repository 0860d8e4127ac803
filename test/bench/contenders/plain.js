import { FANS, LIMIT, SENSORS, stateOf, times } from "./workload.js";

/** The queue as one first writes it. */
function ordinaryQueue() {
  const firings = [];
  return {
    add: (rule, row) => firings.push({ rule, row }),
    run() {
      for (let firing; (firing = firings.shift());) firing.rule(firing.row);
    },
  };
}

/** One that allocates nothing. */
function tunedQueue() {
  const [rules, rows] = [[], []];
  let size = 0;
  return {
    add(rule, row) {
      rules[size] = rule;
      rows[size++] = row;
    },
    run() {
      for (let i = 0; i < size; i++) rules[i](rows[i]);
      size = 0;
    },
  };
}

/** Objects and a queue of changes, with no transactions and no checks. */
export function start(count, { isTuned } = {}) {
  const zones = times(count, () => ({ limit: LIMIT, alarms: 0, fans: [] }));
  const sensors = zones.flatMap((zone) => {
    zone.fans = times(FANS, () => ({ speed: 0, zone }));
    return times(SENSORS, () => ({ value: 0, zone }));
  });
  const queue = isTuned ? tunedQueue() : ordinaryQueue();
  const countAlarm = (fan) => {
    if (fan.speed === 5000) fan.zone.alarms++;
  };
  const stepFans = ({ value, zone }) => {
    if (value <= zone.limit) return;
    for (const fan of zone.fans) {
      fan.speed = (fan.speed + 500) % 5500;
      queue.add(countAlarm, fan);
    }
  };
  return {
    set(index, value) {
      const sensor = sensors[index];
      if (sensor.value === value) return;
      sensor.value = value;
      queue.add(stepFans, sensor);
      queue.run();
    },
    state: () =>
      stateOf(
        zones.flatMap(({ fans }) => fans.map(({ speed }) => speed)),
        zones.map(({ alarms }) => alarms),
      ),
  };
}
