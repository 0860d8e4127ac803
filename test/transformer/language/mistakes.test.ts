import { expect, test } from "vitest";
import { renderDiagnostics } from "../../../ruleset-lang/diagnostics/render.js";
import { Project } from "../../support/project.js";
import { inRule, mistakes, SHOP, translated } from "./shop.js";

test.each([
  ["if (!owner) log(1);", "73307 owner"],
  ["log(owner === null);", "73307 owner"],
  ["log(shelf?.height);", "73307 shelf"],
  ["if (owner) log(1); else log(2);", "73307 owner"],
  ["const p = item.price;", "73401 item.price"],
  ["log([1].map(() => price));", "73401 price"],
  ["function f() { return price; }", "73401 price"],
  ["while (price > 0) log(1);", "73401 price"],
  ["for (item) log(1); nomatch log(2); nomatch log(3);", "73404 nomatch"],
  ["if (1) log(1); nomatch log(2);", "73405 nomatch"],
  ["for (I:item) log(1); nomatch log(I.price);", "73206 I"],
  ["for (shelf:item) log(1);", "73205 shelf"],
  ["const I = 1; for (I:item) log(1);", "73205 I"],
  ["for (;;) if (price > 1) continue;", "73407 continue"],
  ["switch (1) { default: if (price > 1) break; }", "73407 break"],
  ["await log(1);", "73110 await"],
  ["const @x = 1;", "73304 @"],
  ["log([shop][0]->item);", "73304 ->"],
  ["log(@price);", "73105 @"],
  ["log(1)\n/item.price = 1", "73011 /"],
  ["if (price > 1 and price < 3) log(1);", "73010 and"],
  ["if (is_open or (price > 1)) log(1);", "73010 or"],
  ["if (not is_open) log(1);", "73010 not"],
  ["log(/itme.price);", "73201 itme"],
  ["item.insert({ prise: 1 });", "73202 prise"],
])("%s", (body, expected) => {
  expect(mistakes(inRule(body))).toEqual([expected]);
});

const WRONG = {
  cpp: `#include "gaia_shop.h"
using namespace gaia::shop;
ruleset shop_rules : SerialStream(main) {
  OnUpdate(item.price) {
    auto n = count(shelf);
    std::cout << n;
    item.delete_row();
  }
}`,
  slips: `ruleset r {
  on_insert(shelv) { }
  on_update(shelf.total) { total++; }
  on_insert(shelf) {
    log(name, item.prise);
    const all = price;
    if (!owner) log(shop.shelves.height);
  }
  { log(1); }
}`,
};

test.each(Object.entries(WRONG))("messages for %s", async (name, rules) => {
  const { source, diagnostics } = translated(rules);
  const readText = (file: string) => (file.endsWith(".ddl") ? SHOP : source);
  await expect(renderDiagnostics(diagnostics, { readText, pretty: true })).toMatchFileSnapshot(
    `messages/${name}.txt`,
  );
});

test("each candidate of a tie can be pasted", () => {
  const ddl = `table airport (code string, arrivals references flight[] using target, departures references flight[] using origin)
    table flight (n int32, origin references airport, target references airport)`;
  const rule = (path: string) => `ruleset r { on_insert(flight) { log(${path}); } }`;
  const [{ message }] = translated(rule("code"), ddl).diagnostics;
  const candidates = message
    .split("\n")
    .slice(1)
    .map((line) => line.trim());
  expect(candidates.toSorted()).toEqual(["flight.origin->airport.code", "flight.target->airport.code"]);
  for (const path of candidates) expect(mistakes(rule(path), ddl)).toEqual([]);
});

test("type errors stand at the user's place, in the user's names, and do not echo our own", async () => {
  const project = new Project({
    "app.ddl": SHOP,
    "app.ruleset": `import "./app.ddl";
ruleset r {
  on_insert(shop) {
    if (/shop.note.length > 1) price = "1";
    cash = sum(JSON.parse(item.name) as unknown);
    item.prise = shelv->item.price;
  }
}`,
  });
  const { output } = await project.rulewright("check", "app.ruleset");
  expect(output.match(/^app\S+ error \w+/gm)).toEqual([
    "app.ruleset(4,9): error TS18047",
    "app.ruleset(4,32): error TS2322",
    "app.ruleset(5,12): error RW73409",
    "app.ruleset(6,10): error RW73202",
    "app.ruleset(6,18): error RW73201",
  ]);
  expect(output).toContain("'shop.note' is possibly 'null'");
  expect(output).not.toContain("$");
});
