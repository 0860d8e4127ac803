// What a shared database keeps in PostgreSQL. docs/postgresql.md describes it.
import { RulewrightError } from "../../common/errors.js";
import type { FullState, StoredRecord } from "../shared/commit-log.js";
import { FORMAT } from "../snapshot/metadata.js";
import { type About, decodeAbout } from "./about.js";
import type { Session } from "./session.js";

export const CHANNEL = "rulewright";
/** A process that is further behind than this reads the records instead. */
const LOG_LENGTH = 1024;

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

create function rulewright_store.append(who text, expected text, fresh text, body text) returns boolean
language plpgsql as $$
declare
  parsed jsonb := body;
  reached bigint;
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
  delete from rulewright_store.log where number = reached - ${LOG_LENGTH};
  insert into rulewright_store.writers values (who, fresh, now())
    on conflict (writer) do update set token = fresh, seen = now();
  perform pg_notify('${CHANNEL}', fresh);
  return true;
end $$ set enable_seqscan = off set jit = off;

create function rulewright_store.refuse() returns trigger language plpgsql as $$
begin
  raise exception 'This view is read-only. Write through db.commit, so that rules fire and other processes follow.';
end $$`;

/** Where in the history a process is. The token tells one commit from another that got the same number. */
export interface Position {
  readonly number: number;
  readonly token: string;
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

export async function readAbout(session: Session): Promise<About> {
  return decodeAbout((await session.query("select about from rulewright_store.about"))[0].about);
}

/** It is one statement, and so sees one state. */
export async function readFullState(session: Session): Promise<{ fullState: FullState; position: Position }> {
  const rows = await session.query<{ kind: string | null; id: string; data: string }>(
    `select null as kind, number as id, json_build_object('token', token, 'counters', counters, 'about', about)::text as data
       from rulewright_store.head, rulewright_store.about
     union all select kind, id, data::text from rulewright_store.records`,
  );
  const head = rows.find(({ kind }) => kind === null);
  if (!head)
    throw new RulewrightError(
      "store_corrupt",
      "The shared database has lost its head row. Restore it from a backup.",
    );
  const { token, counters, about } = JSON.parse(head.data);
  const records = rows
    .filter((row) => row !== head)
    .map(({ kind, id, data }) => restoreExactText([kind!, Number(id), JSON.parse(data)]));
  return {
    fullState: { ...decodeAbout(about), counters, records },
    position: { number: Number(head.id), token },
  };
}

/** JSON that PostgreSQL takes. Its text can hold neither NUL nor half of a surrogate pair. */
export function recordsToJson(records: readonly StoredRecord[]): string {
  const isInexact = (json: string): boolean => /\\u(?:0000|d[89a-f])/.test(json);
  const json = JSON.stringify(records);
  if (!isInexact(json)) return json;
  const replaceUnstorable = (_: string, value: unknown): unknown =>
    typeof value === "string" ? value.replace(/[\0\p{Surrogate}]/gu, "\ufffd") : value;
  const marked = records.map(([kind, id, data]) => {
    const $exact = JSON.stringify(data);
    return [kind, id, isInexact($exact) ? { ...data, $exact } : data];
  });
  return JSON.stringify(marked, replaceUnstorable);
}

/** A record as it was before `recordsToJson`. */
export function restoreExactText(record: StoredRecord): StoredRecord {
  const { $exact } = (record[2] ?? {}) as { $exact?: string };
  return $exact === undefined ? record : [record[0], record[1], JSON.parse($exact)];
}
