// The page asks, and the server never pushes. So an inspector that nobody looks at costs nothing.

import { createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import type { Api, Overview, Status } from "../../api/protocol.js";
import { type AnswerTo, ask, type QueryOf, queryString } from "./client.js";

const INTERVAL = 500;
const HISTORY = 120;

/** What happened between two polls. */
export interface Rate {
  readonly firings: number;
  readonly failures: number;
  /** The share of the time that rules ran. */
  readonly busy: number;
}

export interface Live extends Overview {
  readonly status: Status;
  /** Oldest first. */
  readonly rates: readonly Rate[];
}

export const LiveContext = createContext<Live>(undefined!);
export const useLive = (): Live => useContext(LiveContext);

export interface Answer<T> {
  /** The latest that arrived, which stays when asking again fails. */
  readonly data?: T;
  readonly error?: string;
}

export function usePolling(isPaused: boolean): Answer<Live> {
  const [answer, setAnswer] = useState<Answer<Live>>({});
  useEffect(() => {
    let isOn = !isPaused;
    void (async () => {
      for (let live = answer.data; isOn; await new Promise((wake) => setTimeout(wake, INTERVAL))) {
        if (document.hidden && live) continue;
        try {
          live = await poll(live);
          if (isOn) setAnswer({ data: live });
        } catch (error) {
          setAnswer(({ data }) => ({ data, error: (error as Error).message }));
        }
      }
    })();
    return () => void (isOn = false);
  }, [isPaused]);
  return answer;
}

async function poll(before: Live | undefined): Promise<Live> {
  const status = await ask("status", { since: before?.status.next });
  const isKnown = before?.program.rules.length === status.subscribed.length;
  const overview = isKnown ? before : await ask("overview", {});
  if (overview.program.rules.length !== status.subscribed.length) return poll(before);
  const rates = before ? [...before.rates, rateBetween(before.status, status)].slice(-HISTORY) : [];
  return { ...overview, status, rates };
}

function rateBetween(earlier: Status, later: Status): Rate {
  const rise = (of: (stats: Status["stats"]) => number): number =>
    Math.max(0, of(later.stats) - of(earlier.stats)) / (later.time - earlier.time);
  return {
    firings: 1000 * rise(({ invoked }) => invoked),
    failures: 1000 * rise(({ failed }) => failed),
    busy: Math.min(
      1,
      rise(({ invoked, meanRunTime }) => invoked * meanRunTime),
    ),
  };
}

/** Sends a request when its query changes and, if `isLive`, after each poll. `isStale` marks an earlier query's answer. */
export function useAnswer<Name extends keyof Api>(
  name: Name,
  query: QueryOf<Name>,
  isLive = true,
): Answer<AnswerTo<Name>> & { readonly isStale: boolean } {
  const { status } = useLive();
  const key = queryString(query);
  const [answer, setAnswer] = useState<Answer<AnswerTo<Name>> & { key?: string }>({});
  const asked = useRef({ key: undefined as string | undefined, isWaiting: false });
  useEffect(() => {
    if (asked.current.key === key && (asked.current.isWaiting || !isLive)) return;
    asked.current = { key, isWaiting: true };
    const request = asked.current;
    const settle = (result: Answer<AnswerTo<Name>>): void => {
      request.isWaiting = false;
      if (asked.current === request)
        setAnswer((old) => ({ data: old.key === key ? old.data : undefined, ...result, key }));
    };
    ask(name, query).then(
      (data) => settle({ data }),
      (error: Error) => settle({ error: error.message }),
    );
  }, [key, status]);
  return { ...answer, isStale: answer.key !== key };
}
