import { setTimeout as sleep } from "node:timers/promises";
import type { Client, QueryResultRow } from "pg";
import { RulewrightError } from "../../common/errors.js";
import { loadDriver } from "../load-driver.js";

/** In milliseconds: how long a server may be away, and how long it may leave a query unanswered. */
const [RECONNECT_TIMEOUT_MS, QUERY_TIMEOUT_MS] = [60_000, 60_000];
/** The classes of SQLSTATE for a connection that broke, a server that is going or coming, and an expired lock. */
const TRANSIENT_STATES = /^(?:08|57P0[1235]|25P03|53300|40001|40P01)/;

/** A statement with a name is parsed and planned once in a session. */
type Statement = string | { readonly name: string; readonly text: string };
export type Query = <Row extends QueryResultRow>(statement: Statement, values?: unknown[]) => Promise<Row[]>;

/** One session with the server, made again whenever it breaks. */
export class Connection {
  /** The URL without its password or parameters. */
  readonly label: string;
  /** Sets a new session up. */
  onConnect: (query: Query, client: Client) => Promise<void> = async () => {};
  /** Whether the session has an open transaction. A new one has none. */
  isInTransaction = false;
  private client: Client | undefined;
  private hasConnected = false;
  private isClosed = false;
  private readonly secrets: string[];

  constructor(private readonly url: string) {
    const [, scheme, user = "", password = "", rest] =
      /^(.*?\/\/)(?:([^:@/]*)(?::(.*))?@(?!.*@[^=&]*$))?([^?]*)/s.exec(url)!;
    this.label = `${scheme}${user && `${user}@`}${rest}`;
    const given = [password, /[?&]password=([^&]*)/.exec(url)?.[1] ?? ""];
    this.secrets = given.flatMap((secret) => [secret, decoded(secret)]).filter(Boolean);
  }

  /** Runs `work`, and again if the connection breaks under it. It has to be safe to repeat. */
  async withRetries<T>(work: (query: Query) => Promise<T>): Promise<T> {
    let deadline: number | undefined;
    for (let pause = 10; ; pause = Math.min(pause * 2, 500)) {
      try {
        return await this.attempt(work);
      } catch (error) {
        deadline ??= performance.now() + RECONNECT_TIMEOUT_MS;
        const mayRetry = this.hasConnected && !this.isClosed && isTransient(error);
        if (!mayRetry || performance.now() > deadline) throw this.toPublicError(error);
        await sleep(pause);
      }
    }
  }

  async once<T>(work: (query: Query) => Promise<T>): Promise<T> {
    return this.attempt(work).catch((error: unknown) => Promise.reject(this.toPublicError(error)));
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await this.drop();
  }

  private async attempt<T>(work: (query: Query) => Promise<T>): Promise<T> {
    try {
      return await work(queryOn(this.client ?? (await this.connect())));
    } catch (error) {
      // Whatever state the session is in, a new one is clean.
      void this.drop();
      throw error;
    }
  }

  private async connect(): Promise<Client> {
    const { default: pg } = await loadDriver<{ default: typeof import("pg") }>("pg");
    if (this.isClosed) throw new RulewrightError("database_closed", "The database is closed.");
    const settings = {
      keepAlive: true,
      connectionTimeoutMillis: 10_000,
      fallback_application_name: "rulewright",
    };
    const client = (this.client = newClient(
      () => new pg.Client({ connectionString: this.url, ...settings }),
    ));
    client.on("error", () => void (this.client === client && this.drop()));
    await client.connect().catch(throwDriverError);
    const query = queryOn(client);
    // The server has to notice a process that has gone without a word, for its firings to be taken over.
    await query(`set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3;
      set default_transaction_isolation = 'read committed'`);
    await this.onConnect(query, client);
    this.hasConnected = true;
    return client;
  }

  private async drop(): Promise<void> {
    const { client } = this;
    this.client = undefined;
    this.isInTransaction = false;
    await client?.end().catch(() => {});
  }

  private toPublicError(error: unknown): unknown {
    if (!(error instanceof DriverError)) return error;
    const reason = this.secrets.reduce((text, secret) => text.replaceAll(secret, "***"), error.message);
    const code = error.code === "3D000" ? "store_not_found" : "store_failed";
    const advice = code === "store_not_found" ? ' Create it first, as with "createdb".' : "";
    const doubt =
      this.hasConnected && isTransient(error) ? " A commit that was under way may have been stored." : "";
    return new RulewrightError(code, `Cannot use ${this.label}: ${reason}.${advice}${doubt}`);
  }
}

/** What the driver threw. Without a `code` from the server, the connection itself failed. */
class DriverError extends Error {
  constructor(
    message: string,
    readonly code: string | undefined,
  ) {
    super(message);
  }
}

function throwDriverError(error: Error & { code?: string; severity?: string; detail?: string }): never {
  const detail = error.code === "2BP01" ? ` (${error.detail})` : "";
  throw new DriverError(`${error.message || error.code}${detail}`, error.severity ? error.code : undefined);
}

function isTransient(error: unknown): boolean {
  return error instanceof DriverError && (error.code === undefined || TRANSIENT_STATES.test(error.code));
}

function queryOn(client: Client): Query {
  return async (statement, values) => {
    const { stream } = client.connection as unknown as { stream: import("node:net").Socket };
    const giveUp = (): void => void stream.destroy(new Error("the server does not answer"));
    stream.setTimeout(QUERY_TIMEOUT_MS).once("timeout", giveUp);
    try {
      // Older versions of pg write the values into the object that they are given.
      return (
        await client
          .query(typeof statement === "string" ? statement : { ...statement }, values)
          .catch(throwDriverError)
      ).rows;
    } finally {
      stream.setTimeout(0).off("timeout", giveUp);
    }
  };
}

/** The driver's complaint about a URL would quote it. */
function newClient(create: () => Client): Client {
  try {
    return create();
  } catch {
    const message =
      "The path is not a valid postgres:// URL, or a file that it names is missing. Signs such as # and / in a password have to be percent-encoded.";
    throw new RulewrightError("invalid_option", message);
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
