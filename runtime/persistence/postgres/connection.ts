import { setTimeout as sleep } from "node:timers/promises";
import { RulewrightError } from "../../common/errors.js";
import { loadDriver } from "../load-driver.js";
import { DriverError } from "./driver-error.js";
import { type Driver, Session } from "./session.js";
import { ServerUrl } from "./url.js";

/** How long a server may be away before the work that waits for it fails. */
const RECONNECT_TIMEOUT_MS = 60_000;

const ADVICE: Readonly<Record<string, string>> = {
  "3D000": ' Create it first, as with "createdb".',
  "25006": " If it is a standby, open it with readOnly, or connect to the primary.",
  "55P03": " Another session holds a lock on the store's tables or views. See pg_stat_activity.",
};

/** A session with the server that is replaced whenever it breaks. */
export class Connection {
  /** Sets a new session up. */
  onConnect: (session: Session) => Promise<void> = async () => {};
  private readonly url: ServerUrl;
  private session: Session | undefined;
  private hasConnected = false;
  private isClosed = false;
  private isInUse = false;

  constructor(url: string) {
    this.url = new ServerUrl(url);
  }

  /** The URL without its password or parameters. */
  get label(): string {
    return this.url.label;
  }

  get isInTransaction(): boolean {
    return this.session?.isInTransaction ?? false;
  }

  /** Runs `work`, and again in a new session if this one breaks under it. It has to be safe to repeat. */
  async withRetries<T>(work: (session: Session) => Promise<T>): Promise<T> {
    let deadline: number | undefined;
    for (let pause = 10; ; pause = Math.min(pause * 2, 500)) {
      try {
        return await this.use(work);
      } catch (error) {
        deadline ??= performance.now() + RECONNECT_TIMEOUT_MS;
        const mayRetry =
          this.hasConnected && !this.isClosed && error instanceof DriverError && error.isTransient;
        if (!mayRetry || performance.now() > deadline) throw this.toPublicError(error);
        await sleep(pause);
      }
    }
  }

  async once<T>(work: (session: Session) => Promise<T>): Promise<T> {
    return this.use(work).catch((error: unknown) => Promise.reject(this.toPublicError(error)));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.dropSession();
  }

  private async use<T>(work: (session: Session) => Promise<T>): Promise<T> {
    // The statements of a second user would end up inside the first one's transaction.
    if (this.isInUse) throw new Error("The connection is already in use. This is a bug in Rulewright.");
    this.isInUse = true;
    try {
      return await work(this.session ?? (await this.connect()));
    } catch (error) {
      // Whatever state the session is in, a new one is clean.
      void this.dropSession();
      throw error;
    } finally {
      this.isInUse = false;
    }
  }

  private async connect(): Promise<Session> {
    const { default: driver } = await loadDriver<{ default: Driver }>("pg");
    const [first, fallback] = this.url.candidates();
    const session = await this.openSession(driver, first).catch(async (error: unknown) => {
      if (!fallback || !(error instanceof DriverError && error.mayDependOnTls)) throw error;
      void this.dropSession();
      return this.openSession(driver, fallback).catch((second: DriverError) =>
        Promise.reject(second.isTlsUnsupported ? error : second),
      );
    });
    await this.onConnect(session);
    this.hasConnected = true;
    return session;
  }

  private async openSession(driver: Driver, url: string): Promise<Session> {
    if (this.isClosed) throw new RulewrightError("database_closed", "The database is closed.");
    const session: Session = new Session(driver, url, () => {
      if (this.session === session) void this.dropSession();
    });
    this.session = session;
    await session.connect();
    return session;
  }

  private async dropSession(): Promise<void> {
    const { session } = this;
    this.session = undefined;
    await session?.close();
  }

  private toPublicError(error: unknown): unknown {
    if (!(error instanceof DriverError)) return error;
    const code = error.sqlState === "3D000" ? "store_not_found" : "store_failed";
    const doubt =
      this.hasConnected && error.isTransient ? " A commit that was under way may have been stored." : "";
    const advice = ADVICE[error.sqlState ?? ""] ?? doubt;
    return new RulewrightError(
      code,
      `Cannot use ${this.label}: ${this.url.withoutPassword(error.message)}.${advice}`,
    );
  }
}
