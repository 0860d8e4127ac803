import { createRelationships, createStore } from "tinybase";
import { FANS, LIMIT, SENSORS, stateOf, times } from "./workload.js";

export function start(zones) {
  const store = createStore();
  store.transaction(() =>
    times(zones, (z) => {
      store.setRow("zone", `${z}`, { limit: LIMIT, alarms: 0 });
      times(SENSORS, (s) => store.setRow("sensor", `${z * SENSORS + s}`, { zone: `${z}`, value: 0 }));
      times(FANS, (f) => store.setRow("fan", `${z * FANS + f}`, { zone: `${z}`, speed: 0 }));
    }),
  );
  const relationships = createRelationships(store).setRelationshipDefinition("fans", "fan", "zone", "zone");
  // One mutator's writes call no other, so this one does the work of both rules.
  const onValue = (_, __, sensor, ___, value) => {
    const zone = store.getCell("sensor", sensor, "zone");
    if (value <= store.getCell("zone", zone, "limit")) return;
    for (const fan of relationships.getLocalRowIds("fans", zone)) {
      const speed = (store.getCell("fan", fan, "speed") + 500) % 5500;
      store.setCell("fan", fan, "speed", speed);
      if (speed === 5000) store.setCell("zone", zone, "alarms", (alarms) => alarms + 1);
    }
  };
  store.addCellListener("sensor", null, "value", onValue, true);
  const ids = store.getRowIds("sensor");
  const column = (table, cell) => store.getRowIds(table).map((id) => store.getCell(table, id, cell));
  return {
    set: (sensor, value) => store.setCell("sensor", ids[sensor], "value", value),
    state: () => stateOf(column("fan", "speed"), column("zone", "alarms")),
  };
}
