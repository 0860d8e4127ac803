// The tables that a shared database keeps in PostgreSQL. docs/postgresql.md describes them.
import { RulewrightError } from "../../common/errors.js";
import { FORMAT } from "../snapshot/metadata.js";
import type { Session } from "./session.js";

export const CHANNEL = "rulewright";

/** Whoever creates, upgrades or rewrites a store takes this first, since a new store has no head row to lock. */
export const LOCK_DEFINITION = "select pg_advisory_xact_lock(hashtextextended('rulewright', 0))";
export const LOCK_HEAD = "select from rulewright_store.head for update";

/** The log always has this many entries, and younger ones too: see `APPEND_FUNCTION`. */
const MIN_LOG_LENGTH = 1024;
const TRIM_INTERVAL = 256;
const MAX_RETENTION_SECONDS = 600;

// A process that joins reads the records, and then the log from the moment at which it began. So that this part
// of the log is still there, entries are kept a second for each megabyte of records, many times what reading
// takes. Entries go strictly oldest first, because readers take the log to have no gaps.
const APPEND_FUNCTION = `
create or replace function rulewright_store.append(who text, expected text, fresh text, body text) returns boolean
language plpgsql as $$
declare
  parsed jsonb := body;
  reached bigint;
  oldest bigint;
  cutoff timestamptz;
begin
  update rulewright_store.head set number = number + 1, token = fresh, counters = parsed -> 'counters'
    where token = expected returning number into reached;
  -- The caller may be asking again, having lost the answer.
  if not found then
    return exists (select from rulewright_store.writers where writer = who and token = fresh);
  end if;
  with given as (select r ->> 0 as kind, (r ->> 1)::bigint as id, r -> 2 as data from jsonb_array_elements(parsed -> 'records') r),
    gone as (delete from rulewright_store.records r using given g where g.data = 'null' and (r.kind, r.id) = (g.kind, g.id))
  insert into rulewright_store.records select * from given where data <> 'null'
    on conflict (kind, id) do update set data = excluded.data;
  insert into rulewright_store.log values (reached, expected, body);

  select min(number) into oldest from rulewright_store.log
    where number >= case when reached % ${TRIM_INTERVAL} = 0 then 0 else reached - ${MIN_LOG_LENGTH} - 1 end;
  -- A log that has grown beyond its least length is trimmed only now and then, by many entries at once.
  if oldest = reached - ${MIN_LOG_LENGTH} or reached % ${TRIM_INTERVAL} = 0 then
    cutoff := now() - make_interval(secs => least(pg_table_size('rulewright_store.records') / 1e6, ${MAX_RETENTION_SECONDS}));
    delete from rulewright_store.log where number between oldest and (
      select max(number) from rulewright_store.log
        where number between oldest and least(oldest + ${4 * TRIM_INTERVAL}, reached - ${MIN_LOG_LENGTH}) and written <= cutoff);
  end if;

  insert into rulewright_store.writers values (who, fresh, now())
    on conflict (writer) do update set token = fresh, seen = now();
  perform pg_notify('${CHANNEL}', fresh);
  return true;
end $$ set enable_seqscan = off set jit = off`;

/**
 * What the tables of the first release lack. A store of either format works with these and without them.
 * A publication refuses updates of a table without a primary key.
 */
export const ADDITIONS = `
${addKeyIfMissing("head")};
${addKeyIfMissing("about")};
alter table rulewright_store.log add column if not exists written timestamptz not null default now();
${APPEND_FUNCTION}`;

export const HAS_ADDITIONS = `
select exists (select from pg_attribute where (attrelid, attname) = ('rulewright_store.log'::regclass, 'written')) as found`;

export const CREATE_TABLES = `
create schema if not exists rulewright_store;
create schema if not exists rulewright;
create table rulewright_store.head (format int not null, number bigint not null, token text not null, counters jsonb not null);
create table rulewright_store.about (about json not null);
create table rulewright_store.records (kind text, id bigint, data jsonb not null, primary key (kind, id)) with (fillfactor = 70);
create table rulewright_store.log (number bigint primary key, previous text not null, entry text not null);
create table rulewright_store.writers (writer text primary key, token text not null, seen timestamptz not null);
insert into rulewright_store.head values (${FORMAT}, 0, '', '{}');
insert into rulewright_store.about values ('{}');

create function rulewright_store.refuse() returns trigger language plpgsql as $$
begin
  raise exception 'This view is read-only. Write through db.commit, so that rules fire and other processes follow.';
end $$;
${ADDITIONS}`;

function addKeyIfMissing(table: string): string {
  return `do $$ begin
  if not exists (select from pg_index where indrelid = 'rulewright_store.${table}'::regclass and indisprimary) then
    alter table rulewright_store.${table} add column singleton boolean primary key default true;
  end if;
end $$`;
}

/** Whether the database has a store. Throws if it has one that this version cannot read. */
export async function hasStore(session: Session, label: string): Promise<boolean> {
  const [{ found, encoding }] = await session.query(
    `select exists (select from pg_tables where (schemaname, tablename) = ('rulewright_store', 'head')) as found,
      current_setting('server_encoding') as encoding`,
  );
  if (encoding !== "UTF8") {
    throw new RulewrightError(
      "store_failed",
      `${label} has the encoding ${encoding}. Create it with "createdb -E UTF8 -T template0".`,
    );
  }
  const [{ format } = { format: FORMAT }] = found
    ? await session.query("select format from rulewright_store.head")
    : [];
  if (format <= FORMAT) return found;
  throw new RulewrightError(
    "store_too_new",
    `The store in ${label} has format ${format}, and this version of Rulewright reads formats up to ${FORMAT}. It was left untouched. Upgrade Rulewright.`,
  );
}

/** Whether a write whose answer was lost has been committed. Ask only once it can no longer be under way. */
export async function wasCommitted(session: Session, writer: string, token: string): Promise<boolean> {
  const rows = await session.query("select from rulewright_store.writers where writer = $1 and token = $2", [
    writer,
    token,
  ]);
  return rows.length > 0;
}
