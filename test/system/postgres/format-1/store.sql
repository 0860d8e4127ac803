-- A store that the first release wrote, as pg_dump gave it. It is never to be written again.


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
  delete from rulewright_store.log where number = reached - 1024;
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

CREATE VIEW rulewright.event AS
 SELECT records.id AS "rowId",
    (records.data ->> 'text'::text) AS text
   FROM rulewright_store.records
  WHERE (records.kind = 'event'::text);

CREATE VIEW rulewright.item AS
 SELECT records.id AS "rowId",
    ((records.data ->> 'price'::text))::double precision AS price,
    ((records.data ->> 'due'::text))::double precision AS due,
    ((records.data ->> 'alarms'::text))::integer AS alarms,
    ((records.data #>> '{$parents,0,0}'::text[]))::bigint AS shop
   FROM rulewright_store.records
  WHERE (records.kind = 'item'::text);

CREATE VIEW rulewright.shop AS
 SELECT records.id AS "rowId",
    ((records.data ->> 'number'::text))::integer AS number,
    (records.data ->> 'name'::text) AS name,
        CASE
            WHEN ((records.data -> 'scores'::text) <> 'null'::jsonb) THEN (ARRAY( SELECT jsonb_array_elements_text((records.data -> 'scores'::text)) AS jsonb_array_elements_text))::bigint[]
            ELSE NULL::bigint[]
        END AS scores,
    (records.data ->> 'note'::text) AS note
   FROM rulewright_store.records
  WHERE (records.kind = 'shop'::text);

CREATE TABLE rulewright_store.about (
    about json NOT NULL
);

CREATE TABLE rulewright_store.head (
    format integer NOT NULL,
    number bigint NOT NULL,
    token text NOT NULL,
    counters jsonb NOT NULL
);

CREATE TABLE rulewright_store.log (
    number bigint NOT NULL,
    previous text NOT NULL,
    entry text NOT NULL
);

CREATE TABLE rulewright_store.writers (
    writer text NOT NULL,
    token text NOT NULL,
    seen timestamp with time zone NOT NULL
);

COPY rulewright_store.about (about) FROM stdin;
{"schema":{"tables":[{"name":"shop","typeName":"shop","typeId":2823282857,"fields":[{"name":"number","type":"int32","identity":true},{"name":"name","type":"string"},{"name":"scores","type":"int64","array":true},{"name":"note","type":"string","optional":true}]},{"name":"item","typeName":"item","typeId":2671260646,"fields":[{"name":"price","type":"double"},{"name":"due","type":"double"},{"name":"alarms","type":"int32"}]},{"name":"event","typeName":"event","typeId":4264611999,"fields":[{"name":"text","type":"string"}]}],"relationships":[{"name":"shop.items","parent":{"table":"shop","link":"items"},"child":{"table":"item","link":"shop"},"many":true}],"indexes":[{"name":"shop.number","table":"shop","fields":["number"],"kind":"range","unique":true},{"name":"shop.name","table":"shop","fields":["name"],"kind":"range","unique":true}]}}
\.

COPY rulewright_store.head (format, number, token, counters) FROM stdin;
1	7	5a433d06-b57a-455b-9b2c-fefeefcc10f2	{"nextId": 8, "nextStamp": 9, "identities": ["3"]}
\.

COPY rulewright_store.log (number, previous, entry) FROM stdin;
2	0120f60a-6ac6-4cb5-ad1c-a37f85502658	{"counters":{"nextId":1,"nextStamp":1,"identities":["0"]},"records":[["$rulesets",0,[{"name":"rules","rules":[{"name":"ring","table":"item","trigger":"on_time","fields":["due"],"usesContext":false},{"name":"log","table":"item","trigger":"on_update","fields":["price"],"usesContext":true},{"name":"3_item","table":"item","trigger":"on_delete","usesContext":false}]},{"name":"greetings","group":"mail","rules":[{"name":"1_shop","table":"shop","trigger":"on_insert","usesContext":false}]}]]]}
3	f382ba20-602e-4c22-a5a4-80a49d3fb7e8	{"counters":{"nextId":7,"nextStamp":5,"identities":["2"]},"records":[["shop",1,{"number":1,"name":"Café 😀","scores":["-1","4611686018427387904"],"note":"a�b�","$exact":"{\\"number\\":1,\\"name\\":\\"Café 😀\\",\\"scores\\":[\\"-1\\",\\"4611686018427387904\\"],\\"note\\":\\"a\\\\u0000b\\\\ud800\\"}"}],["item",2,{"price":0.1,"due":1000,"alarms":0,"$parents":{"0":[1,2]}}],["item",3,{"price":"NaN","due":3000,"alarms":0,"$parents":{"0":[1,1]}}],["item",4,{"price":7,"due":0,"alarms":0,"$parents":{"0":[1,3]}}],["event",6,{"text":"welcome Café 😀"}]]}
4	bfdfc2a6-c1f9-4215-b4b8-42f66a1561f8	{"counters":{"nextId":7,"nextStamp":6,"identities":["2"]},"records":[["item",2,{"price":0.1,"due":1000,"alarms":1,"$parents":{"0":[1,2]},"$times":{"due":1000}}]]}
5	7b97c6b4-d188-439d-acf9-fc2b67d78fd6	{"counters":{"nextId":7,"nextStamp":7,"identities":["2"]},"records":[["item",2,{"price":2.5,"due":1000,"alarms":1,"$parents":{"0":[1,2]},"$times":{"due":1000}}],["$firing",6,{"ruleset":"rules","rule":"log","trigger":"on_update","watched":["price"],"table":"item","row":2,"event":"row_update","old":{"price":0.1,"due":1000,"alarms":1},"state":"waiting","owner":null,"depth":1}]]}
6	49617d70-449b-4462-94b0-b52a1e0556e6	{"counters":{"nextId":7,"nextStamp":8,"identities":["2"]},"records":[["item",4,null],["$firing",7,{"ruleset":"rules","rule":"3_item","trigger":"on_delete","watched":[],"table":"item","row":4,"event":"row_delete","removed":{"fields":{"price":7,"due":0,"alarms":0},"links":[]},"state":"waiting","owner":null,"depth":1}]]}
7	3c717ad9-63fd-4e3d-a87c-33ce7f7d4855	{"counters":{"nextId":8,"nextStamp":9,"identities":["3"]},"records":[["shop",7,{"number":3,"name":"Annex","scores":[],"note":null}],["$firing",8,{"ruleset":"greetings","rule":"1_shop","trigger":"on_insert","watched":[],"table":"shop","row":7,"event":"row_insert","state":"waiting","owner":null,"depth":1}]]}
\.

COPY rulewright_store.records (kind, id, data) FROM stdin;
$rulesets	0	[{"name": "rules", "rules": [{"name": "ring", "table": "item", "fields": ["due"], "trigger": "on_time", "usesContext": false}, {"name": "log", "table": "item", "fields": ["price"], "trigger": "on_update", "usesContext": true}, {"name": "3_item", "table": "item", "trigger": "on_delete", "usesContext": false}]}, {"name": "greetings", "group": "mail", "rules": [{"name": "1_shop", "table": "shop", "trigger": "on_insert", "usesContext": false}]}]
shop	1	{"name": "Café 😀", "note": "a�b�", "$exact": "{\\"number\\":1,\\"name\\":\\"Café 😀\\",\\"scores\\":[\\"-1\\",\\"4611686018427387904\\"],\\"note\\":\\"a\\\\u0000b\\\\ud800\\"}", "number": 1, "scores": ["-1", "4611686018427387904"]}
item	3	{"due": 3000, "price": "NaN", "alarms": 0, "$parents": {"0": [1, 1]}}
event	6	{"text": "welcome Café 😀"}
item	2	{"due": 1000, "price": 2.5, "$times": {"due": 1000}, "alarms": 1, "$parents": {"0": [1, 2]}}
$firing	6	{"old": {"due": 1000, "price": 0.1, "alarms": 1}, "row": 2, "rule": "log", "depth": 1, "event": "row_update", "owner": null, "state": "waiting", "table": "item", "ruleset": "rules", "trigger": "on_update", "watched": ["price"]}
$firing	7	{"row": 4, "rule": "3_item", "depth": 1, "event": "row_delete", "owner": null, "state": "waiting", "table": "item", "removed": {"links": [], "fields": {"due": 0, "price": 7, "alarms": 0}}, "ruleset": "rules", "trigger": "on_delete", "watched": []}
shop	7	{"name": "Annex", "note": null, "number": 3, "scores": []}
$firing	8	{"row": 7, "rule": "1_shop", "depth": 1, "event": "row_insert", "owner": null, "state": "waiting", "table": "shop", "ruleset": "greetings", "trigger": "on_insert", "watched": []}
\.

COPY rulewright_store.writers (writer, token, seen) FROM stdin;
1a352dc9-b2a7-47c8-8be4-180ae825ecc6	7b97c6b4-d188-439d-acf9-fc2b67d78fd6	2026-12-21 07:38:21.496462+00
685f975b-559c-438b-a9ea-925249a98d75	5a433d06-b57a-455b-9b2c-fefeefcc10f2	2026-12-21 07:38:21.762762+00
\.

ALTER TABLE ONLY rulewright_store.log
    ADD CONSTRAINT log_pkey PRIMARY KEY (number);

ALTER TABLE ONLY rulewright_store.records
    ADD CONSTRAINT records_pkey PRIMARY KEY (kind, id);

ALTER TABLE ONLY rulewright_store.writers
    ADD CONSTRAINT writers_pkey PRIMARY KEY (writer);

CREATE TRIGGER refuse INSTEAD OF INSERT OR DELETE OR UPDATE ON rulewright.event FOR EACH ROW EXECUTE FUNCTION rulewright_store.refuse();

CREATE TRIGGER refuse INSTEAD OF INSERT OR DELETE OR UPDATE ON rulewright.item FOR EACH ROW EXECUTE FUNCTION rulewright_store.refuse();

CREATE TRIGGER refuse INSTEAD OF INSERT OR DELETE OR UPDATE ON rulewright.shop FOR EACH ROW EXECUTE FUNCTION rulewright_store.refuse();

