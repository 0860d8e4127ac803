import pg from "pg";
import { FANS, LIMIT, SENSORS, stateOf } from "./workload.js";

/** PostgreSQL's own triggers, with a connection for each caller. */
export async function start(zones, { path, callers }) {
  const pool = new pg.Pool({ connectionString: path, max: callers });
  await pool.query(`
    create table zone (id int primary key, "limit" int, alarms int) with (fillfactor = 70);
    create table sensor (id int primary key, zone int, value int) with (fillfactor = 70);
    create table fan (zone int, n int, speed int, primary key (zone, n)) with (fillfactor = 70);
    insert into zone select z, ${LIMIT}, 0 from generate_series(0, ${zones - 1}) z;
    insert into sensor select s, s / ${SENSORS}, 0 from generate_series(0, ${zones * SENSORS - 1}) s;
    insert into fan select id, n, 0 from zone, generate_series(1, ${FANS}) n;
    create function step() returns trigger language plpgsql as $$ begin
      perform from zone where id = new.zone and new.value > "limit" for no key update;
      if found then update fan set speed = (speed + 500) % 5500 where zone = new.zone; end if;
      return null; end $$;
    create function alarm() returns trigger language plpgsql as $$ begin
      update zone set alarms = alarms + 1 where id = new.zone; return null; end $$;
    create trigger step after update of value on sensor for each row when (new.value <> old.value) execute function step();
    create trigger alarm after update of speed on fan for each row when (new.speed = 5000) execute function alarm();
    analyze`);
  const column = async (text) => (await pool.query({ text, rowMode: "array" })).rows.flat();
  return {
    commit: (id, value) =>
      pool.query({ name: "set", text: "update sensor set value = $1 where id = $2", values: [value, id] }),
    state: async () =>
      stateOf(
        await column("select speed from fan order by zone, n"),
        await column("select alarms from zone order by id"),
      ),
  };
}
