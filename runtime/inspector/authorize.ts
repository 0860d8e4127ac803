import { timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { HttpError } from "./api/http-error.js";

export const LOOPBACK = "127.0.0.1";

/** Gives the address that a request is for, or throws unless it comes from the holder of the token. */
export function authorize({ headers, method, socket, url = "" }: IncomingMessage, token: string): URL {
  // Another site can point its own name at loopback, but the browser then sends that name as the host.
  const hosts = [LOOPBACK, "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  const host = headers.host?.toLowerCase() ?? "";
  if (!hosts.includes(host)) throw new HttpError(403, `The inspector answers only as ${hosts.join(" or ")}.`);
  const origin = `http://${host}`;
  if (headers.origin !== undefined && headers.origin !== origin) {
    throw new HttpError(403, "The inspector answers only its own page.");
  }
  if (!url.startsWith("/")) throw new HttpError(400, "The request's target must be a path.");

  const address = new URL(origin + url);
  const [given, wanted] = [address.searchParams.get("token") ?? "", token].map((text) => Buffer.from(text));
  if (given.length !== wanted.length || !timingSafeEqual(given, wanted)) {
    throw new HttpError(
      403,
      "Open the whole address that the program printed, with its token. Each run has a new one.",
    );
  }
  if (method !== "GET" && method !== "HEAD") throw new HttpError(405, "The inspector is read-only.");
  return address;
}
