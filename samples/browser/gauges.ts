import type { Database } from "rulewright";
import { MAX_SPEED } from "../incubator/climate.ruleset";
import type { Fan, Incubator, Sensor } from "../incubator/incubator.ddl";
import { copyOf, degrees, find, type View } from "./dom.js";

const SCALE = { min: 28, max: 42 };

/** Where a temperature is on the dial, from 0 to 1. */
function placeOf(temp: number): number {
  return Math.min(Math.max((temp - SCALE.min) / (SCALE.max - SCALE.min), 0), 1);
}

export function sensorGauge(sensor: Sensor, incubator: Incubator): View {
  const element = copyOf("sensor");
  element.ariaLabel = `${sensor.name} sensor`;
  element.ariaValueMin = String(SCALE.min);
  element.ariaValueMax = String(SCALE.max);
  return {
    element,
    update() {
      const { temp } = sensor;
      const { min_temp, max_temp } = incubator;
      const verdict = temp > max_temp ? "too hot" : temp < min_temp ? "too cold" : "in range";
      element.dataset.verdict = verdict;
      element.ariaValueNow = temp.toFixed(1);
      element.ariaValueText = `${degrees(temp)}, ${verdict}`;
      find("b", element).textContent = degrees(temp);
      find("figcaption", element).textContent = `${sensor.name}, ${verdict}`;
      find(".needle", element).style.rotate = `${180 * placeOf(temp)}deg`;
      const [from, to] = [placeOf(min_temp), placeOf(max_temp)];
      find(".band", element).style.strokeDasharray = `0 ${from} ${to - from} 1`;
    },
  };
}

export function fanGauge(fan: Fan, db: Database): View {
  const element = copyOf("fan");
  const meter = find<HTMLMeterElement>("meter", element);
  meter.max = MAX_SPEED;
  meter.ariaLabel = find("span", element).textContent = `${fan.name} fan`;
  const spin = find("svg", element).animate({ rotate: "1turn" }, { duration: 400, iterations: Infinity });
  const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  return {
    element,
    update() {
      meter.value = fan.speed;
      spin.playbackRate = isCalm ? 0 : fan.speed / MAX_SPEED;
      find("b", element).textContent = `${fan.speed} rpm`;
      find("small", element).textContent = reasonFor(fan, db);
    },
  };
}

/** The rule that set a fan's speed, and the change that started it all. */
function reasonFor(fan: Fan, db: Database): string {
  const causes = db.why(fan, "speed");
  const [{ rule }, { field, value, truncated }] = [causes[0], causes[causes.length - 1]];
  if (rule === undefined || truncated) return "No rule has moved it lately.";
  return `Set by ${rule}, when ${field} became ${typeof value === "number" ? degrees(value) : value}.`;
}
