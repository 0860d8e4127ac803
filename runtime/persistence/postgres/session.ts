import type { Socket } from "node:net";
import type { Client, QueryResultRow } from "pg";
import { RulewrightError } from "../../common/errors.js";
import { DriverError } from "./driver-error.js";

export type Driver = typeof import("pg");
/** A statement with a name is parsed and planned once in a session. */
type Statement = string | { readonly name: string; readonly text: string };

const CONNECT_TIMEOUT_MS = 10_000;
/** How long the server may stay silent during a query. */
const QUERY_TIMEOUT_MS = 60_000;

// The keepalives let the server notice a process that has vanished, so that its firings are taken over.
// With `synchronous_commit = off`, the server would acknowledge commits that a crash then loses. Every other
// value flushes to disk, and is fixed for the session so that a reload of the configuration cannot turn it off.
const SETTINGS = `
  set tcp_keepalives_idle = 10; set tcp_keepalives_interval = 5; set tcp_keepalives_count = 3;
  set default_transaction_isolation = 'read committed';
  select set_config('synchronous_commit', replace(current_setting('synchronous_commit'), 'off', 'on'), false)`;

/** One session with the server. */
export class Session {
  /** As the server reported it at the end of its last answer. */
  isInTransaction = false;

  private readonly client: Client;

  /** @param onLost called if the session breaks, even while it is idle */
  constructor(
    private readonly driver: Driver,
    url: string,
    onLost: () => void,
  ) {
    this.client = createClient(driver, url);
    this.client.on("error", onLost);
    this.client.connection.on("readyForQuery", ({ status }: { status: string }) => {
      this.isInTransaction = status !== "I";
    });
  }

  async connect(): Promise<void> {
    await this.client.connect().catch((error) => Promise.reject(DriverError.from(error)));
    await this.query(SETTINGS);
  }

  async query<Row extends QueryResultRow>(statement: Statement, values?: unknown[]): Promise<Row[]> {
    // Older versions of pg write the values into the object that they are given.
    const config = typeof statement === "string" ? statement : { ...statement };
    return (await this.awaitAnswer(this.client.query<Row>(config, values))).rows;
  }

  /** Hands over each row as it arrives, so that the result is never held as a whole. */
  async forEachRow<Row extends QueryResultRow>(text: string, onRow: (row: Row) => void): Promise<void> {
    let failure: { error: unknown } | undefined;
    const query = new this.driver.Query<Row>(text);
    query.on("row", (row) => {
      try {
        if (!failure) onRow(row);
      } catch (error) {
        // Thrown from here, it would end the process.
        failure = { error };
      }
    });
    await this.awaitAnswer(
      new Promise((resolve, reject) => this.client.query(query).on("end", resolve).on("error", reject)),
    );
    if (failure) throw failure.error;
  }

  /**
   * Opens a transaction, and runs `statements` in the same round trip.
   * @param leaseMs the server ends the session, and so frees its locks, if it waits this long for the client
   */
  async begin(leaseMs: number, statements = ""): Promise<void> {
    await this.query(`begin; ${leaseSetting(leaseMs)}; ${statements}`);
  }

  /** Starts the lease of the open transaction afresh. */
  async renewLease(leaseMs: number): Promise<void> {
    await this.query(leaseSetting(leaseMs));
  }

  /** Resolves only once the server has said that everything sent in this session is committed. */
  async commit(): Promise<void> {
    if (!this.isInTransaction) return;
    // COMMIT of a failed transaction raises no error. Only the command tag tells.
    const { command } = await this.awaitAnswer(this.client.query("commit"));
    if (command !== "COMMIT") throw new DriverError("the server rolled the transaction back", "40000");
  }

  onNotification(listener: (payload: string | undefined) => void): void {
    this.client.on("notification", ({ payload }) => listener(payload));
  }

  async close(): Promise<void> {
    await this.client.end().catch(() => {});
  }

  private async awaitAnswer<T>(answer: Promise<T>): Promise<T> {
    const { stream } = this.client.connection as unknown as { stream: Socket };
    const giveUp = (): void => void stream.destroy(new Error("the server does not answer"));
    stream.setTimeout(QUERY_TIMEOUT_MS).once("timeout", giveUp);
    try {
      return await answer;
    } catch (error) {
      throw DriverError.from(error as Error);
    } finally {
      stream.setTimeout(0).off("timeout", giveUp);
    }
  }
}

function leaseSetting(leaseMs: number): string {
  return `set local idle_in_transaction_session_timeout = ${Math.ceil(leaseMs)}`;
}

function createClient(driver: Driver, url: string): Client {
  try {
    return new driver.Client({
      connectionString: url,
      keepAlive: true,
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      fallback_application_name: "rulewright",
    });
  } catch {
    // The driver's own message would quote the URL, password included.
    throw new RulewrightError(
      "invalid_option",
      "The path is not a valid postgres:// URL, or a file that it names is missing. Signs such as # and / in a password have to be percent-encoded.",
    );
  }
}
