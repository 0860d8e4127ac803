import type { IncomingMessage, ServerResponse } from "node:http";
import { Query, type Routes } from "./api/routes.js";
import { DOCUMENT, POLICY } from "./document.js";
import { authorize } from "./authorize.js";
import { HttpError } from "./api/http-error.js";

const HEADERS = {
  allow: "GET, HEAD",
  "cache-control": "no-store",
  "content-security-policy": POLICY,
  "cross-origin-opener-policy": "same-origin",
  "cross-origin-resource-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

/** Answers one request. It never rejects, since that would end the application. */
export async function respond(
  request: IncomingMessage,
  response: ServerResponse,
  routes: Routes,
  token: string,
): Promise<void> {
  const send = (status: number, type: string, body: string): void =>
    void response.writeHead(status, { ...HEADERS, "content-type": `${type}; charset=utf-8` }).end(body);
  try {
    const { pathname, searchParams } = authorize(request, token);
    if (pathname === "/") return send(200, "text/html", DOCUMENT);
    const name = pathname.replace(/^\/api\//, "");
    if (!Object.hasOwn(routes, name)) throw new HttpError(404, "There is no such page.");
    const answer = await routes[name as keyof Routes](new Query(searchParams));
    send(200, "application/json", JSON.stringify(answer));
  } catch (error) {
    if (error instanceof HttpError) send(error.status, "text/plain", error.message);
    else send(500, "text/plain", `The inspector failed: ${String(error)}`);
  }
}
