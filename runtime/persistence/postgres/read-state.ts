import { RulewrightError } from "../../common/errors.js";
import type { FullState, StoredRecord } from "../shared/commit-log.js";
import { type About, decodeAbout } from "./about.js";
import { restoreExactText } from "./encoding.js";
import type { Session } from "./session.js";

/** Where in the log a process is. The token tells one commit from another that got the same number. */
export interface Position {
  readonly number: number;
  readonly token: string;
}

export interface StateAtPosition {
  readonly fullState: FullState;
  readonly position: Position;
}

export async function readAbout(session: Session): Promise<About> {
  return decodeAbout((await session.query("select about from rulewright_store.about"))[0].about);
}

/** It is one statement, and so sees one state. The server sends it record by record. */
export async function readFullState(session: Session): Promise<StateAtPosition> {
  const records: StoredRecord[] = [];
  let state: StateAtPosition | undefined;
  await session.forEachRow<{ kind: string | null; id: string; data: string }>(
    `select null as kind, number as id, json_build_object('token', token, 'counters', counters, 'about', about)::text as data
       from rulewright_store.head, rulewright_store.about
     union all select kind, id, data::text from rulewright_store.records`,
    ({ kind, id, data }) => {
      if (kind !== null) return void records.push(restoreExactText([kind, Number(id), JSON.parse(data)]));
      const { token, counters, about } = JSON.parse(data);
      state = {
        fullState: { ...decodeAbout(about), counters, records },
        position: { number: Number(id), token },
      };
    },
  );
  if (state) return state;
  throw new RulewrightError(
    "store_corrupt",
    "The shared database has lost its head row. Restore it from a backup.",
  );
}
