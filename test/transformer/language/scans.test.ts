import { describe } from "vitest";
import { testCases } from "./cart.js";

describe("a scan may be spaced in any way, also before another `/` on its line", () =>
  testCases("cart", [
    ["let n = 0; for (/ L : line) n++; // each\nlog(n);", "3"],
    ["let n = 0; for (/ L : line) n += L.price / 2;\nlog(n);", "64.5"],
    ["let n = 0; for ( / line ) n++; /* each */ log(n);", "3"],
    ["let n = 0; n += / line.price; // each\nlog(n);", "129"],
    ["let n = 0; n += / line . price/2;\nn += / line.price / (3);\nlog(n);", "107.5"],
    ["log(sum(/ line.price) / count(/ line));", "43"],
    ["log(/ product.cost, / product.sku);", "7 p"],
    ['if (/ L : line.price > 50) log("a/b");', "a/b"],
    ["log([/product][0].cost / 7);", "1"],
    ['log(/product["cost"] / 7);', "1"],
  ]));

describe("what is a regular expression or a division in TypeScript stays one", () =>
  testCases("cart", [
    ['log("a line, b".split(/ line, /), "x lines".replace(/ line.*/g, ""));', "a,b x"],
    [
      'log(/ line(s)?/.test("a line"), /line[)]/.test("line)"), / line\\)/i.test(" LINE)"));',
      "true true true",
    ],
    ["const pattern = / line.price/ as RegExp; // why\nlog(pattern.source);", " line.price"],
    ["log(20\n  / line.price);", "2|1"],
  ]));
