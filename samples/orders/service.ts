// The routes. They hold no business logic: the schema checks each body, and the ruleset each commit.

import { sValidator } from "@hono/standard-validator";
import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { HTTPException } from "hono/http-exception";
import { type Database, type ErrorCode, RulewrightError } from "rulewright";
import { Customer, Line, Product, Purchase } from "./orders.ddl";

const MAX_BODY_BYTES = 100_000;
const MAX_PAGE_SIZE = 100;

/** Any other error is the service's own fault. */
const STATUSES: Partial<Record<ErrorCode, 400 | 409>> = {
  invalid_argument: 400,
  invalid_object_id: 400,
  invalid_value: 400,
  check_failed: 409,
};

/** Each write awaits `commit`, so it is on disk before it is answered. */
export function createService(db: Database): Hono {
  const app = new Hono();
  app.use(bodyLimit({ maxSize: MAX_BODY_BYTES }));
  app.on(["POST", "PUT", "PATCH"], "*", (c, next) => {
    // Hono's validator would take a body of another type for an empty object.
    if (c.req.header("content-type")?.startsWith("application/json")) return next();
    throw new HTTPException(415, { message: "Send the body as application/json." });
  });

  app.post("/customers", sValidator("json", Customer.input, refuseBody), async (c) => {
    const customer = await db.commit(() => Customer.insert(c.req.valid("json")));
    return c.json(customer.toJSON({ include: {} }), 201);
  });
  app.get("/customers/:id", (c) => c.json(rowAt(c, Customer).toJSON({ include: {} })));

  app.put("/products", sValidator("json", Product.input, refuseBody), async (c) => {
    const values = c.req.valid("json");
    const product = await db.commit(() => Product.upsert({ name: values.name }, values));
    return c.json(product.toJSON({ include: {} }));
  });

  app.post("/purchases", sValidator("json", Purchase.input, refuseBody), async (c) => {
    const purchase = await db.commit(() => Purchase.insert(c.req.valid("json")));
    return c.json(inFull(purchase), 201);
  });
  app.get("/purchases", (c) => {
    const { size = "20", after, status } = c.req.query();
    if (!/^[1-9]\d*$/.test(size) || Number(size) > MAX_PAGE_SIZE)
      throw new HTTPException(400, { message: `size takes a whole number from 1 to ${MAX_PAGE_SIZE}.` });
    const wanted = Purchase.input.partial.parse({ status }).status;
    const purchases = wanted ? Purchase.list().where(Purchase.expr.status.eq(wanted)) : Purchase.list();
    const { rows, next } = purchases
      .orderBy(Purchase.expr.placed_at.desc())
      .page({ size: Number(size), after });
    return c.json({ rows: rows.map((row) => row.toJSON({ include: { customer: true } })), next });
  });
  app.get("/purchases/:id", (c) => c.json(inFull(rowAt(c, Purchase))));
  app.patch("/purchases/:id", sValidator("json", Purchase.input.partial, refuseBody), async (c) => {
    await db.commit(() => rowAt(c, Purchase).update(c.req.valid("json")));
    return c.json(inFull(rowAt(c, Purchase)));
  });
  app.delete("/purchases/:id", async (c) => {
    await db.commit(() => rowAt(c, Purchase).remove());
    return c.body(null, 204);
  });

  app.post("/lines", sValidator("json", Line.input, refuseBody), async (c) => {
    const line = await db.commit(() => Line.insert(c.req.valid("json")));
    return c.json(line.toJSON({ include: { purchase: true } }), 201);
  });

  app.notFound((c) => c.json({ error: "There is no such route." }, 404));
  app.onError((error, c) => {
    if (error instanceof HTTPException) return c.json({ error: error.message }, error.status);
    if (error instanceof RulewrightError && error.code in STATUSES) {
      const { message, violations, issues } = error;
      return c.json({ error: message, violations, issues }, STATUSES[error.code]);
    }
    console.error(error);
    return c.json({ error: "The request failed." }, 500);
  });
  return app;
}

function refuseBody(result: { success: boolean; error?: unknown }, c: Context): Response | undefined {
  return result.success ? undefined : c.json({ error: "The body is not valid.", issues: result.error }, 400);
}

function rowAt<Row>(c: Context, table: { typeName: string; get(id: number): Row | undefined }): Row {
  const id = c.req.param("id") ?? "";
  try {
    const row = /^\d+$/.test(id) ? table.get(Number(id)) : undefined;
    if (row) return row;
  } catch (error) {
    // Ids are unique across tables, so this one may be another table's.
    if (!(error instanceof RulewrightError) || error.code !== "invalid_object_type") throw error;
  }
  throw new HTTPException(404, { message: `There is no such ${table.typeName}.` });
}

function inFull(purchase: Purchase): object {
  return purchase.toJSON({ include: { customer: true, lines: { product: true } } });
}
