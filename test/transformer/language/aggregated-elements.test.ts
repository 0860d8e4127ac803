import { describe } from "vitest";
import { testCases } from "./cart.js";

describe("an aggregate ranges over a container or an array", () =>
  testCases("cart", [
    ["log(count(lines.where((l) => l.price > 100)), some(lines.where((l) => l.price > 100)));", "0 false"],
    ["log(count(lines.where((l) => l.price > 15)), some(cart.lines.where((l) => l.price > 15)));", "1 true"],
    [
      "log(count(tags), count(scores), max(scores), min(scores), sum(scores), max(tags) ?? '-');",
      "0 3 3 0 5 -",
    ],
    ["const most: number | undefined = max(scores); log(most, avg(scores.slice(1)));", "3 1"],
    ["log(count(flags), some(flags), every(flags), some(tags), every(tags));", "2 true false false true"],
    ["log(count(flags.filter((f) => !f)), some(scores.filter((s) => s === 0)));", "1 true"],
    ["log(count(scores.map((s) => s > 1)), sum([...lines].map((l) => l.price)));", "2 30"],
    [
      "log(sum(big) === 9n, sum(big.filter((b) => b > 9n)) === 0n, sum(big.map((b) => b * 2n)));",
      "true true 18",
    ],
    ["log(sum(big.map(Number)), sum(big.map((b) => b * b)), sum(big.map((b) => Number(b))));", "9 41 9"],
    ["log(count(extra), sum(extra), every(extra), max(extra ?? [4]));", "0 0 true 4"],
    ["log(sum(double(scores)), count(new Set(flags.map(String))), max([total, 6]));", "10 2 6"],
    ["log(max(collect(line.price)), count(line.product?.lines));", "20 1"],
    ["log(some([0].filter((n) => n === total)), count(double(line.marks).filter((n) => n > 2)));", "true 2"],
    // Over several rows it takes the elements of each, and a row that is open already stays the same.
    ["log(count(line.marks), sum(line.marks), max(marks));", "3 12 9"],
    ["for (line) log(count(line.marks), max(marks), max([price, 15]));", "2 2 15|1 9 20"],
    ["log(price, sum(line.marks));", "10 3|20 9"],
  ]));

describe("other arguments are one value for each row", () =>
  testCases("cart", [
    [
      "log(collect(scores).length, collect(line.marks).length, collect(lines.where(() => true)).length);",
      "1 2 1",
    ],
    ["log(count(shout('ab' + total)), max(shout('ab' + total)), every(String(total).at(5)));", "1 AB0 false"],
    ["log(count(String(price).match(/(1)(0)/)), count(double(line.marks)));", "1 2"],
    ["log(sum(scores.length), sum(line.marks[0]), sum(lines.size));", "3 10 2"],
  ]));
