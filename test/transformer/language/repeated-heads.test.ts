import { describe } from "vitest";
import { testCases } from "./cart.js";

describe("a path that repeats a head's steps means the head's row", () =>
  testCases("employee", [
    ["if (manager.bonus === 0) manager.bonus = 100; if (/E:employee.bonus > 0) log(E.name);", "Cy"],
    ["for (manager) log(manager.name, employee.manager->employee.name, employee->manager.name);", "Cy Cy Cy"],
    ["if (manager.bonus > 0) log(1); else log(manager.name, manager?.name);", "Cy Cy"],
    ["switch (manager.bonus) { default: log(manager.name); }", "Cy"],
    ["if (manager.bonus === 0) if (manager.name === 'Cy') { const n = manager.name; log(n); }", "Cy"],
    ["if (manager.bonus === bonus) log(manager.name);", "Cy"],
    ["for (manager) log(manager->manager.name, manager.manager?.name, manager->dept.budget);", "Di Di 2"],
    ["for (manager->manager) log(manager.name, manager->manager.name);", "Cy Di"],
    ["for (manager) log(M:manager.name);", "Cy"],
    ["if (E:employee->manager.bonus === 0) log(manager.name);", "Cy"],
    ["for (manager) log(collect(manager.reports->employee.name));", "Bob"],
    ["for (manager) log(collect(manager.name + /dept.budget)[0]);", "Cy0"],
    ["if (reports->employee.bonus === 0) log(reports->employee.name);", "Al"],
    ["for (manager) for (reports) log(manager.name);", "Cy"],
    ["if (manager.bonus === 0 && employee->dept.budget === 3) log(employee->dept.budget);", "3"],
  ]));

describe("so does one that comes back to its table by way of others", () =>
  testCases("cart", [
    ["if (line->cart.total === 0) log(line->cart.total, line.price);", "0 10|0 20"],
    ["if (product->line.price > 0) log(product->line.price);", "10"],
    ["if (line->cart->line.price === 20) log(line->cart->line.price);", "20|20"],
  ]));

describe("a loop of its own still goes one further", () =>
  testCases("employee", [
    ["for (manager) for (manager) log(manager.name, name);", "Di Di"],
    ["for (manager) for (manager) for (manager) log(manager.name);", "Ed"],
    ["for (manager) for (M:manager) log(M.name, manager.name);", "Di Di"],
    ["for (reports) log(count(reports), collect(reports->employee.name).length);", "0 0"],
    ["for (manager) for (/employee) if (name === 'Al') log(manager.name);", "Bob"],
    ["if (manager.bonus === 0) log(name);", "Cy"],
  ]));
