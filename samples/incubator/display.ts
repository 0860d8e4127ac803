import { styleText } from "node:util";
import { MAX_SPEED, STEP } from "./climate.ruleset";
import { type Fan, Incubator, type Sensor } from "./incubator.ddl";
import { currentMinute } from "./simulation.js";

/** Shows the database as it is now, with a note on what the keeper just did. */
export type Display = (note?: string) => void;

/** A line for each minute, for logs and pipes. */
export function plainLines(): Display {
  return (note) => {
    const states = [...Incubator.list()].map(({ name, is_on, sensors, fans }) => {
      const temps = [...sensors].map(({ temp }) => temp.toFixed(1)).join(" ");
      const speeds = [...fans].map(({ speed }) => `${speed}`.padStart(4)).join(" ");
      return `${name} ${is_on ? "on " : "off"} ${temps} °C, fans ${speeds}`;
    });
    console.log(
      [`minute ${`${currentMinute()}`.padStart(2)}`, ...states, ...(note ? [note] : [])].join(" | "),
    );
  };
}

/** A table that is redrawn in place, for a terminal. */
export function liveTable(): Display {
  let height = 0;
  let latest = "";
  return (note) => {
    if (note) latest = `minute ${currentMinute()}, ${note}`;
    const heading = styleText("bold", `Minute ${currentMinute()}`);
    const lines = [heading, "", ...[...Incubator.list()].flatMap(incubatorLines), styleText("dim", latest)];
    process.stdout.moveCursor(0, -height);
    process.stdout.clearScreenDown();
    console.log(lines.join("\n"));
    height = lines.length;
  };
}

function incubatorLines(incubator: Incubator): string[] {
  const { name, is_on, min_temp, max_temp, sensors, fans } = incubator;
  const power = is_on ? styleText("green", "on ") : styleText("red", "off");
  return [
    `${styleText("bold", name.padEnd(15))} ${power}   ${min_temp.toFixed(1)} to ${max_temp.toFixed(1)} °C`,
    ...[...sensors].map((sensor) => sensorLine(sensor, incubator)),
    ...[...fans].map(fanLine),
    "",
  ];
}

function sensorLine({ name, temp }: Sensor, { min_temp, max_temp }: Incubator): string {
  let verdict = styleText("green", "in range");
  if (temp > max_temp) verdict = styleText("red", "too hot");
  if (temp < min_temp) verdict = styleText("cyan", "too cold");
  return `  sensor ${name.padEnd(6)} ${temp.toFixed(1)} °C   ${verdict}`;
}

function fanLine({ name, speed }: Fan): string {
  const gauge = "█".repeat(speed / STEP).padEnd(MAX_SPEED / STEP, "·");
  return `  fan    ${name.padEnd(6)} ${`${speed}`.padStart(4)} rpm  ${gauge}`;
}
