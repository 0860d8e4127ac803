// The world outside the rules: heat, and a keeper who works the controls. It needs nothing from Node.
import { MAX_SPEED } from "./climate.ruleset";
import { Fan, Incubator, Sensor, Simulation } from "./incubator.ddl";

const ROOM_TEMP = 22;
/** Degrees a minute. */
const LAMP = 0.5;
const FULL_FAN = 1.1;
const NOISE = 0.1;
/** The share of the difference from the room that is lost in a minute without power. */
const LEAK = 0.02;

/** How many minutes the keeper's round takes. */
export const ROUND = 40;

const ROUTINE = [
  { minute: 16, name: "chicks", change: { min_temp: 32, max_temp: 33 }, note: "range lowered to 32-33" },
  { minute: 24, name: "ducklings", change: { is_on: false }, note: "power off" },
  { minute: 30, name: "ducklings", change: { is_on: true }, note: "power on" },
  { minute: 36, name: "chicks", change: { min_temp: 37, max_temp: 38 }, note: "range raised to 37-38" },
];

/** Fills an empty database. Call it in a transaction, as `advance` and `tend`. */
export function setUp(seed: number): void {
  if (Simulation.list().size > 0) return;
  Simulation.insert({ seed });
  addIncubator("chicks", 37, 38, ["left", "right"]);
  addIncubator("ducklings", 36, 37.5, ["top"]);
}

function addIncubator(name: string, min_temp: number, max_temp: number, fans: string[]): void {
  const incubator = Incubator.insert({ name, is_on: true, min_temp, max_temp });
  Sensor.insert({ name: "front", temp: min_temp, incubator });
  Sensor.insert({ name: "back", temp: min_temp - 0.4, incubator });
  for (const name of fans) Fan.insert({ name, incubator });
}

export function currentMinute(): number {
  return Simulation.list().first()?.minute ?? 0;
}

/** Lets a minute pass. It only writes readings; the rules move the fans. */
export function advance(): void {
  const simulation = Simulation.list().first();
  if (!simulation) return;
  simulation.minute++;
  for (const incubator of Incubator.list()) {
    const speeds = [...incubator.fans].map((fan) => fan.speed);
    const airflow = speeds.reduce((total, speed) => total + speed, 0) / (speeds.length * MAX_SPEED);
    for (const sensor of incubator.sensors) {
      const drift = incubator.is_on ? LAMP - FULL_FAN * airflow : LEAK * (ROOM_TEMP - sensor.temp);
      sensor.temp += drift + NOISE * (random(simulation) - 0.5);
    }
  }
}

/** Does what the keeper's routine has for this minute, and says what that was. */
export function tend(): string | undefined {
  const task = ROUTINE.find(({ minute }) => minute === currentMinute() % ROUND);
  if (!task) return undefined;
  Incubator.find({ name: task.name })?.update(task.change);
  return `${task.name}: ${task.note}`;
}

/** A linear congruential generator: the same seed gives the same run. */
function random(simulation: Simulation): number {
  simulation.seed = (Math.imul(simulation.seed, 1664525) + 1013904223) >>> 0;
  return simulation.seed / 2 ** 32;
}
