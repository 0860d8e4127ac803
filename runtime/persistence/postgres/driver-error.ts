/** The SQLSTATEs of a broken connection, a server that is stopping or starting, and a lost race for a lock. */
const TRANSIENT_STATES = /^(?:08|57P0[1235]|25P03|53300|55P03|4000[01]|40P01)/;
const DEPENDENT_OBJECTS = "2BP01";

/** What the driver or the server has reported. */
export class DriverError extends Error {
  /** @param sqlState absent if the connection itself failed */
  constructor(
    message: string,
    readonly sqlState?: string,
  ) {
    super(message);
  }

  static from(error: Error & { code?: string; severity?: string; detail?: string }): DriverError {
    const detail = error.code === DEPENDENT_OBJECTS ? ` (${error.detail})` : "";
    return new DriverError(
      `${error.message || error.code}${detail}`,
      error.severity ? error.code : undefined,
    );
  }

  /** Whether the same work may succeed in a new session. */
  get isTransient(): boolean {
    return this.sqlState === undefined || TRANSIENT_STATES.test(this.sqlState);
  }

  get isTlsUnsupported(): boolean {
    return this.message.includes("does not support SSL");
  }

  /** Whether a server that refused a connection in this way may take one with the other choice of TLS. */
  get mayDependOnTls(): boolean {
    const isRefusedByHostRules = this.sqlState === "28000";
    return isRefusedByHostRules || (this.sqlState === undefined && /SSL|TLS/.test(this.message));
  }
}
