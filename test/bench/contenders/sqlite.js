import Database from "better-sqlite3";
import { FANS, LIMIT, SENSORS, stateOf, times } from "./workload.js";

export function start(zones, { path = ":memory:", synchronous } = {}) {
  const db = new Database(path);
  if (synchronous) db.exec(`pragma journal_mode = wal; pragma synchronous = ${synchronous}`);
  db.exec(`
    create table zone (id integer primary key, "limit" integer, alarms integer);
    create table sensor (id integer primary key, zone integer, value integer);
    create table fan (zone integer, n integer, speed integer, primary key (zone, n)) without rowid;
    create trigger step after update of value on sensor
      when new.value <> old.value and new.value > (select "limit" from zone where id = new.zone)
      begin update fan set speed = (speed + 500) % 5500 where zone = new.zone; end;
    create trigger alarm after update of speed on fan when new.speed = 5000
      begin update zone set alarms = alarms + 1 where id = new.zone; end;`);
  const [zone, sensor, fan] = ["zone", "sensor", "fan"].map((table) =>
    db.prepare(`insert into ${table} values (?, ?, 0)`),
  );
  db.transaction(() =>
    times(zones, (z) => {
      zone.run(z, LIMIT);
      times(SENSORS, (s) => sensor.run(z * SENSORS + s, z));
      times(FANS, (f) => fan.run(z, f));
    }),
  )();
  // A statement is its own transaction.
  const update = db.prepare("update sensor set value = ? where id = ?");
  const column = (sql) => db.prepare(sql).pluck().all();
  return {
    set: (id, value) => update.run(value, id),
    state: () =>
      stateOf(
        column("select speed from fan order by zone, n"),
        column("select alarms from zone order by id"),
      ),
  };
}
