// The page asks, and the server never pushes. So an inspector that nobody looks at costs nothing.

import { createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import type { Api, Overview, Pulse } from "../api/protocol.js";
import { type AnswerTo, ask, type QueryOf, queryString } from "./client.js";

const INTERVAL = 500;
const HISTORY = 120;

/** What happened between two pulses. */
export interface Rate {
  readonly firings: number;
  readonly failures: number;
  /** The share of the time that rules ran. */
  readonly busy: number;
}

export interface Live extends Overview {
  readonly pulse: Pulse;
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

export function useHeartbeat(isPaused: boolean): Answer<Live> {
  const [answer, setAnswer] = useState<Answer<Live>>({});
  useEffect(() => {
    let isOn = !isPaused;
    void (async () => {
      for (let live = answer.data; isOn; await new Promise((wake) => setTimeout(wake, INTERVAL))) {
        if (document.hidden && live) continue;
        try {
          live = await beat(live);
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

async function beat(before: Live | undefined): Promise<Live> {
  const pulse = await ask("pulse", { since: before?.pulse.next });
  const isKnown = before?.program.rules.length === pulse.subscribed.length;
  const overview = isKnown ? before : await ask("overview", {});
  if (overview.program.rules.length !== pulse.subscribed.length) return beat(before);
  const rates = before ? [...before.rates, rateBetween(before.pulse, pulse)].slice(-HISTORY) : [];
  return { ...overview, pulse, rates };
}

function rateBetween(earlier: Pulse, later: Pulse): Rate {
  const rise = (of: (stats: Pulse["stats"]) => number): number =>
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

/** Asks when the question changes and, if `isLive`, with each pulse. `isStale` marks an earlier question's answer. */
export function useAnswer<Name extends keyof Api>(
  name: Name,
  query: QueryOf<Name>,
  isLive = true,
): Answer<AnswerTo<Name>> & { readonly isStale: boolean } {
  const { pulse } = useLive();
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
  }, [key, pulse]);
  return { ...answer, isStale: answer.key !== key };
}
