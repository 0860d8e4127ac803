import { RulewrightError } from "../common/errors.js";
import { show } from "../common/show.js";

/** The time that `on_time` and `statsInterval` go by, in milliseconds since 1970. */
export interface Clock {
  now(): number;
  /** Calls `wake` once, no sooner than `time` and never from within this call. The result cancels it. */
  at(time: number, wake: () => void): () => void;
}

/** Waking this often stays far below the limit of `setTimeout`, and notices when the system's time is set. */
const LONGEST_SLEEP = 60_000;

/** @param holdsProcess whether a pending wake-up keeps Node running */
function realClock(holdsProcess: boolean): Clock {
  return {
    now: () => Date.now(),
    at(time, wake) {
      let timer: ReturnType<typeof setTimeout>;
      const sleep = (): void => {
        const delay = Math.min(Math.max(time - Date.now(), 0), LONGEST_SLEEP);
        timer = setTimeout(() => (Date.now() >= time ? wake() : sleep()), delay);
        if (!holdsProcess) timer.unref?.();
      };
      sleep();
      return () => clearTimeout(timer);
    },
  };
}

/** @internal */
export const systemClock: Clock = realClock(true);

/** @internal */
export const unreferencedClock: Clock = realClock(false);

/** A clock that stands still until a test moves it. */
export class TestClock implements Clock {
  private time: number;
  private alarms: { time: number; wake: () => void }[] = [];

  constructor(start: number | Date = Date.now()) {
    this.time = checked(Number(start), start, "new TestClock");
  }

  now(): number {
    return this.time;
  }

  /** Moves on by `milliseconds`, stopping at each time that is due on the way to fire its rules. */
  advance(milliseconds: number): void {
    const end = this.time + checked(milliseconds, milliseconds, "advance");
    while (this.alarms.length > 0 && this.alarms[0].time <= end) {
      const { time, wake } = this.alarms.shift()!;
      this.time = Math.max(this.time, time);
      wake();
    }
    this.time = Math.max(this.time, end);
  }

  at(time: number, wake: () => void): () => void {
    const alarm = { time, wake };
    this.alarms = [...this.alarms, alarm].sort((a, b) => a.time - b.time);
    return () => void (this.alarms = this.alarms.filter((other) => other !== alarm));
  }
}

function checked(milliseconds: number, given: unknown, operation: string): number {
  if (Number.isFinite(milliseconds) && milliseconds >= 0) return milliseconds;
  throw new RulewrightError(
    "invalid_argument",
    `${operation} takes milliseconds from 0 up, not ${show(given)}.`,
  );
}
