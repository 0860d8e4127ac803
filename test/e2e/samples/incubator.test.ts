import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { type Database, open } from "../../../runtime/index.js";
import { load } from "../../support/load.js";
import { type Project, root } from "../../support/project.js";
import { builtSamples } from "./support.js";

const MAIN = "incubator/main.js";

let project: Project;
beforeAll(() => void (project = builtSamples("incubator")));

describe("the rules", () => {
  // Loading this way offers no Node modules, so the simulation is fit for a browser.
  const names = ["incubator.ddl", "climate.ruleset", "simulation.ts"];
  const modules = load(
    Object.fromEntries(
      names.map((name) => [name, readFileSync(join(root, "samples/incubator", name), "utf8")]),
    ),
  );
  const { default: schema, Incubator, Fan } = modules["incubator.ddl"];
  let db: Database;
  let chicks: any;

  beforeEach(async () => {
    db = await open({ schema, rulesets: [modules["climate.ruleset"].climate] });
    db.transaction(() => modules["simulation.ts"].setUp(1));
    chicks = Incubator.find({ name: "chicks" });
  });
  afterEach(() => db.close());

  /** The chicks' two fans and the ducklings' one. */
  const speedsAfter = (change: () => unknown) => {
    db.transaction(change);
    return [...Fan.list()].map((fan) => fan.speed);
  };
  const read = (temp: number) => speedsAfter(() => (chicks.sensors.first().temp = temp));

  test("step the fans up when too hot, and down when too cold", () => {
    expect([39, 39.1, 37.5, 36.9].map(read)).toEqual([500, 1000, 1000, 500].map((n) => [n, n, 0]));
  });

  test("jump to the maximum past 70%", () => {
    const speeds = Array.from({ length: 9 }, (_, i) => read(39 + i)[0]);
    expect(speeds).toEqual([500, 1000, 1500, 2000, 2500, 3000, 3500, 5000, 5000]);
  });

  test("follow a changed range", () => {
    expect(speedsAfter(() => chicks.update({ min_temp: 30, max_temp: 31 }))).toEqual([500, 500, 0]);
    expect(speedsAfter(() => chicks.update({ min_temp: 40, max_temp: 41 }))).toEqual([0, 0, 0]);
  });

  test("stop the fans without power", () => {
    expect(read(39)).toEqual([500, 500, 0]);
    expect(speedsAfter(() => (chicks.is_on = false))).toEqual([0, 0, 0]);
    expect(read(40)).toEqual([0, 0, 0]);
  });
});

test("a stored run goes on as if it had not stopped", async () => {
  const part = async (minutes: string) =>
    (await project.node(MAIN, "--data", "resumed", "--minutes", minutes)).output;
  const whole = readFileSync(join(root, "test/e2e/samples/output/incubator.txt"), "utf8");
  expect((await part("17")) + (await part("23"))).toBe(whole);
});

test("show follows a run in another process", async () => {
  await project.start(MAIN, "--data", "data", "--minutes", "9999", "--delay", "50").next(/minute +2/);
  const { status, output } = await project.node(MAIN, "show", "--data", "data", "--minutes", "5");
  const minutes = [...output.matchAll(/^minute +(\d+) \| chicks/gm)].map(([, minute]) => Number(minute));
  expect(status, output).toBe(0);
  expect(minutes.at(-1)! - minutes[0]).toBeGreaterThanOrEqual(5);
});

test("a wrong call gets the usage", async () => {
  const { status, output } = await project.node(MAIN, "--minutes", "soon");
  expect([status, output]).toEqual([2, expect.stringMatching(/^--minutes takes a whole number.\n\nUsage/)]);
});
