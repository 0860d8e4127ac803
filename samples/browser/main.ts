// The incubator sample as a page. Start it with: npx vite samples/browser
import { open } from "rulewright";
import { climate } from "../incubator/climate.ruleset";
import schema, { Incubator } from "../incubator/incubator.ddl";
import { advance, currentMinute, setUp } from "../incubator/simulation.js";
import { find } from "./dom.js";
import { panel } from "./panel.js";

/** Real milliseconds for a simulated minute. */
const MINUTE = 500;

const db = await open({ schema, rulesets: [climate], trace: true });
db.transaction(() => setUp(1));

const panels = [...Incubator.list()].map((incubator) => panel(incubator, db, change));
find("main").append(...panels.map(({ element }) => element));

/** When a transaction returns, its whole cascade has run. So one redraw after it shows everything. */
function change(work: () => void): void {
  db.transaction(work);
  redraw();
}

function redraw(): void {
  find("#minute").textContent = String(currentMinute());
  for (const each of panels) each.update();
  const text = (tag: string, content: string): HTMLElement =>
    Object.assign(document.createElement(tag), { textContent: content });
  const counts = db
    .stats()
    .rules.flatMap(({ rule, invoked }) => [text("dt", rule), text("dd", `${invoked}`)]);
  find("#rules").replaceChildren(...counts);
}

let timer: number | undefined;

function run(isRunning: boolean): void {
  window.clearInterval(timer);
  timer = isRunning ? window.setInterval(() => change(advance), MINUTE) : undefined;
  find("#run").textContent = isRunning ? "Pause" : "Run";
}

find("#run").onclick = () => run(timer === undefined);
find("#step").onclick = () => change(advance);
redraw();
run(true);
