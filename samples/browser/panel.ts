import type { Database } from "rulewright";
import type { Incubator } from "../incubator/incubator.ddl";
import { copyOf, degrees, find, type View } from "./dom.js";
import { fanGauge, sensorGauge } from "./gauges.js";

/** How far apart the ends of the range stay, in °C. */
const NARROWEST = 0.5;

/** One incubator's gauges and controls. A control only writes data: the rules do the rest. */
export function panel(incubator: Incubator, db: Database, change: (work: () => void) => void): View {
  const element = copyOf("incubator");
  element.ariaLabel = find("h2", element).textContent = incubator.name;
  const sensors = [...incubator.sensors].map((sensor) => sensorGauge(sensor, incubator));
  const fans = [...incubator.fans].map((fan) => fanGauge(fan, db));
  find(".sensors", element).append(...sensors.map((gauge) => gauge.element));
  find(".fans", element).append(...fans.map((gauge) => gauge.element));

  const input = (name: string): HTMLInputElement => find(`[name=${name}]`, element);
  const [power, lowest, highest] = [input("is_on"), input("min_temp"), input("max_temp")];
  power.oninput = () => change(() => (incubator.is_on = power.checked));
  lowest.oninput = () =>
    change(() => {
      incubator.min_temp = lowest.valueAsNumber;
      incubator.max_temp = Math.max(incubator.max_temp, incubator.min_temp + NARROWEST);
    });
  highest.oninput = () =>
    change(() => {
      incubator.max_temp = highest.valueAsNumber;
      incubator.min_temp = Math.min(incubator.min_temp, incubator.max_temp - NARROWEST);
    });
  element.querySelectorAll("button").forEach((button) => {
    button.onclick = () =>
      change(() => {
        for (const sensor of incubator.sensors) sensor.temp += Number(button.value);
      });
  });

  const show = (slider: HTMLInputElement, temp: number): void => {
    slider.valueAsNumber = temp;
    slider.nextElementSibling?.replaceChildren(degrees(temp));
  };
  return {
    element,
    update() {
      power.checked = incubator.is_on;
      show(lowest, incubator.min_temp);
      show(highest, incubator.max_temp);
      for (const gauge of [...sensors, ...fans]) gauge.update();
    },
  };
}
