-- A store of format 2, as pg_dump gave it. It is never to be written again.

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE SCHEMA rulewright;

CREATE SCHEMA rulewright_store;

CREATE FUNCTION rulewright_store.append(who text, expected text, fresh text, body text) RETURNS boolean
    LANGUAGE plpgsql
    SET enable_seqscan TO 'off'
    SET jit TO 'off'
    AS $$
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
    where number >= case when reached % 256 = 0 then 0 else reached - 1024 - 1 end;
  -- A log that has grown beyond its least length is trimmed only now and then, by many entries at once.
  if oldest = reached - 1024 or reached % 256 = 0 then
    cutoff := now() - make_interval(secs => least(pg_table_size('rulewright_store.records') / 1e6, 600));
    delete from rulewright_store.log where number between oldest and (
      select max(number) from rulewright_store.log
        where number between oldest and least(oldest + 1024, reached - 1024) and written <= cutoff);
  end if;

  insert into rulewright_store.writers values (who, fresh, now())
    on conflict (writer) do update set token = fresh, seen = now();
  perform pg_notify('rulewright', fresh);
  return true;
end $$;

CREATE FUNCTION rulewright_store.refuse() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
begin
  raise exception 'This view is read-only. Write through db.commit, so that rules fire and other processes follow.';
end $$;

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE rulewright_store.records (
    kind text NOT NULL,
    id bigint NOT NULL,
    data jsonb NOT NULL
)
WITH (fillfactor='70');

CREATE VIEW rulewright.bill AS
 SELECT records.id AS "rowId",
    ((records.data ->> 'net'::text))::integer AS net,
    ((records.data ->> 'due'::text))::double precision AS due
   FROM rulewright_store.records
  WHERE (records.kind = 'bill'::text);

CREATE TABLE rulewright_store.about (
    about json NOT NULL,
    singleton boolean DEFAULT true NOT NULL
);

CREATE TABLE rulewright_store.head (
    format integer NOT NULL,
    number bigint NOT NULL,
    token text NOT NULL,
    counters jsonb NOT NULL,
    singleton boolean DEFAULT true NOT NULL
);

CREATE TABLE rulewright_store.log (
    number bigint NOT NULL,
    previous text NOT NULL,
    entry text NOT NULL,
    written timestamp with time zone DEFAULT now() NOT NULL
);

CREATE TABLE rulewright_store.writers (
    writer text NOT NULL,
    token text NOT NULL,
    seen timestamp with time zone NOT NULL
);

INSERT INTO rulewright_store.about VALUES ('{"schema":{"tables":[{"name":"bill","typeName":"bill","typeId":3142504220,"fields":[{"name":"net","type":"int32"},{"name":"due","type":"double"}]}],"relationships":[],"indexes":[],"format":2},"history":{"schemas":[{"id":"3vdbg8tk62f2i","renamed":[]}],"usedEntries":["drop bill.net"]}}', true);

INSERT INTO rulewright_store.head VALUES (2, 6, '796a4e48-6b1d-428c-9144-960cfebad603', '{"nextId": 3, "nextStamp": 6, "identities": []}', true);

INSERT INTO rulewright_store.log VALUES (2, '5dd55a4d-0e0d-4713-b2d3-6185cc8c0d06', '{"counters":{"nextId":1,"nextStamp":1,"identities":[]},"records":[["$rulesets",0,[{"name":"billing","rules":[{"name":"1_bill","table":"bill","trigger":"on_insert","fingerprint":"58c385019b2a bill/net","usesContext":false},{"name":"2_bill","table":"bill","trigger":"on_insert","fingerprint":"f5934a113d11","usesContext":false},{"name":"3_bill","table":"bill","trigger":"on_time","fields":["due"],"fingerprint":"9646d5b7620d bill/net","usesContext":false}],"version":"l0z6dubezt45","versions":["l0z6dubezt45"]}]]]}', '2026-12-21 07:52:01.896487+00');
INSERT INTO rulewright_store.log VALUES (3, 'a08785d5-8557-429c-a443-11f5ee26fcdf', '{"counters":{"nextId":2,"nextStamp":3,"identities":[]},"records":[["bill",1,{"net":1,"due":1000}],["$firing",2,{"ruleset":"billing","rule":"2_bill","fingerprint":"f5934a113d11","trigger":"on_insert","watched":[],"table":"bill","row":1,"event":"row_insert","state":"waiting","owner":"d34f31f2-f3a3-48ac-8e9e-fa7e026fac81","depth":1}]]}', '2026-12-21 07:52:01.99196+00');
INSERT INTO rulewright_store.log VALUES (4, 'ebe7df08-d454-4bcb-bb0d-3dcd09a9b06c', '{"counters":{"nextId":2,"nextStamp":3,"identities":[]},"records":[["$firing",2,null]]}', '2026-12-21 07:52:02.000503+00');
INSERT INTO rulewright_store.log VALUES (5, '65067e0e-66ec-441a-91fc-5e7c471b49d6', '{"counters":{"nextId":2,"nextStamp":4,"identities":[]},"records":[["bill",1,{"net":1,"due":1000,"$times":{"due/billing/#pz4mqrrbkc95":1000}}]]}', '2026-12-21 07:52:02.030826+00');
INSERT INTO rulewright_store.log VALUES (6, '73319015-7581-4a1f-bdf3-19788dc32583', '{"counters":{"nextId":3,"nextStamp":6,"identities":[]},"records":[["bill",2,{"net":2,"due":1500}],["$firing",4,{"ruleset":"billing","rule":"1_bill","fingerprint":"58c385019b2a bill/net","trigger":"on_insert","watched":[],"table":"bill","row":2,"event":"row_insert","state":"waiting","owner":null,"depth":1}],["$firing",5,{"ruleset":"billing","rule":"2_bill","fingerprint":"f5934a113d11","trigger":"on_insert","watched":[],"table":"bill","row":2,"event":"row_insert","state":"waiting","owner":null,"depth":1}]]}', '2026-12-21 07:52:02.301228+00');

INSERT INTO rulewright_store.records VALUES ('$rulesets', 0, '[{"name": "billing", "rules": [{"name": "1_bill", "table": "bill", "trigger": "on_insert", "fingerprint": "58c385019b2a bill/net", "usesContext": false}, {"name": "2_bill", "table": "bill", "trigger": "on_insert", "fingerprint": "f5934a113d11", "usesContext": false}, {"name": "3_bill", "table": "bill", "fields": ["due"], "trigger": "on_time", "fingerprint": "9646d5b7620d bill/net", "usesContext": false}], "version": "l0z6dubezt45", "versions": ["l0z6dubezt45"]}]');
INSERT INTO rulewright_store.records VALUES ('bill', 1, '{"due": 1000, "net": 1, "$times": {"due/billing/#pz4mqrrbkc95": 1000}}');
INSERT INTO rulewright_store.records VALUES ('bill', 2, '{"due": 1500, "net": 2}');
INSERT INTO rulewright_store.records VALUES ('$firing', 4, '{"row": 2, "rule": "1_bill", "depth": 1, "event": "row_insert", "owner": null, "state": "waiting", "table": "bill", "ruleset": "billing", "trigger": "on_insert", "watched": [], "fingerprint": "58c385019b2a bill/net"}');
INSERT INTO rulewright_store.records VALUES ('$firing', 5, '{"row": 2, "rule": "2_bill", "depth": 1, "event": "row_insert", "owner": null, "state": "waiting", "table": "bill", "ruleset": "billing", "trigger": "on_insert", "watched": [], "fingerprint": "f5934a113d11"}');

INSERT INTO rulewright_store.writers VALUES ('5dd55a4d-0e0d-4713-b2d3-6185cc8c0d06', '5dd55a4d-0e0d-4713-b2d3-6185cc8c0d06', '2026-12-21 07:52:01.468633+00');
INSERT INTO rulewright_store.writers VALUES ('b37d191d-4e15-4e7b-bc61-d0221f1b4744', '73319015-7581-4a1f-bdf3-19788dc32583', '2026-12-21 07:52:02.030826+00');
INSERT INTO rulewright_store.writers VALUES ('35298c73-ee7a-475b-8aec-7bdae05a06d6', '796a4e48-6b1d-428c-9144-960cfebad603', '2026-12-21 07:52:02.301228+00');

ALTER TABLE ONLY rulewright_store.about
    ADD CONSTRAINT about_pkey PRIMARY KEY (singleton);

ALTER TABLE ONLY rulewright_store.head
    ADD CONSTRAINT head_pkey PRIMARY KEY (singleton);

ALTER TABLE ONLY rulewright_store.log
    ADD CONSTRAINT log_pkey PRIMARY KEY (number);

ALTER TABLE ONLY rulewright_store.records
    ADD CONSTRAINT records_pkey PRIMARY KEY (kind, id);

ALTER TABLE ONLY rulewright_store.writers
    ADD CONSTRAINT writers_pkey PRIMARY KEY (writer);

CREATE TRIGGER refuse INSTEAD OF INSERT OR DELETE OR UPDATE ON rulewright.bill FOR EACH ROW EXECUTE FUNCTION rulewright_store.refuse();

