import Database from "better-sqlite3";
import { times } from "../workload.js";
import { checksum, CREDIT_LIMIT, LINES, orderOf, ORDERS, priceOf } from "./workload.js";

export function start(perCustomer) {
  const db = new Database(":memory:");
  db.exec(`
    create table customer (id integer primary key, credit_limit integer, balance integer, check (balance <= credit_limit));
    create table purchase (id integer primary key, customer integer, total integer);
    create table line (id integer primary key, purchase integer, price integer, quantity integer, amount integer as (quantity * price));
    create trigger line_changed after update of quantity on line when new.amount <> old.amount
      begin update purchase set total = total + new.amount - old.amount where id = new.purchase; end;
    create trigger total_changed after update of total on purchase
      begin update customer set balance = balance + new.total - old.total where id = new.customer; end;`);
  const [customer, purchase] = ["customer", "purchase"].map((table) =>
    db.prepare(`insert into ${table} values (?, ?, 0)`),
  );
  const line = db.prepare("insert into line values (?, ?, ?, 0)");
  db.transaction(() => {
    times(ORDERS / perCustomer, (i) => customer.run(i, CREDIT_LIMIT));
    times(ORDERS, (i) => purchase.run(i, Math.floor(i / perCustomer)));
    times(LINES, (i) => line.run(i, orderOf(i), priceOf(i)));
    db.exec("update line set quantity = 1");
  })();
  // A statement is its own transaction.
  const update = db.prepare("update line set quantity = ? where id = ?");
  const column = (name, table) => db.prepare(`select ${name} from ${table} order by id`).pluck().all();
  return {
    set: (id, quantity) => update.run(quantity, id),
    state: () => checksum(column("total", "purchase"), column("balance", "customer")),
  };
}
