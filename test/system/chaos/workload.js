// The application that the chaos test runs, and what has to be true of its rows. No other file knows these tables.

const ACCOUNTS = 8;
const SEATS = 2;

/** The second schema renames two fields that rules watch, and widens a third. A rollback undoes all that. */
const FIELDS = {
  1: { amount: "amount", due: "due", sizeType: "int16" },
  2: { amount: "cents", due: "due_at", sizeType: "int32" },
};
const MIGRATE = {
  rename: { "payment.amount": "payment.cents", "payment.due": "payment.due_at" },
};

const schemaText = ({ amount, due, sizeType }) => `
table entry (key string, serial int32 identity)
table account (
  number int32 unique, balance int32, booked int32, payments references payment[], seats references seat[],
  paid int32 derived, score int32 derived, fillings int32, clearings int32
)
table seat (account references account)
table payment (
  key string, ${amount} int32, ${due} double, memo string, size ${sizeType}, account references account,
  is_watched bool, must_be_audited bool,
  bookings int32, receipts int32, reminders int32, audits int32, stamps int32, reviews int32
)
table hold (key string)
table refund (key string)`;

/** No rule of `ledger` has a label. Its second version reverses and reformats them, and puts a new one first. */
function rulesText({ amount, due }, version, bonus) {
  const rules = [
    `on_insert(payment) { bookings++; }`,
    `on_update(payment.bookings) { receipts++; const id = payment.key; after_commit(() => effect(id)); }`,
    `on_change(payment.${amount}) { account.booked += ${amount} - (rule_context.old?.${amount} ?? 0); }`,
    `on_time(payment.${due}) { reminders++; }`,
    `on_delete(hold) { Refund.insert({ key: hold.key }); }`,
  ];
  const reformatted = rules.toReversed().map((rule) => rule.replace("{ ", "{\n  // Version 2.\n  "));
  return `import { Refund } from "./schema.ddl";
    declare function effect(key: string): void;
    ruleset ledger {
      ${(version === 1 ? rules : ["on_insert(payment) { audits++; }", ...reformatted]).join("\n")}
    }
    ruleset limits {
      derive account.paid = sum(payment.${amount});
      derive account.score = (max(payment.${amount}) ?? 0) + ${bonus};
      check(account, count(seat) <= ${SEATS});
      before_commit on_insert(payment) { stamps++; }
    }
    ruleset alarms {
      full: when(account, count(seat) === ${SEATS}) { fillings++; } else { clearings++; }
      aged: when(payment, size % 4 === 0, { for: "50ms" }) { reviews++; }
    }`;
}

/** The versions of the program, oldest first. Those with one schema and one `bonus` in a formula can run side by side. */
export const RELEASES = [
  { schemaVersion: 1, rulesVersion: 1, bonus: 0 },
  { schemaVersion: 1, rulesVersion: 2, bonus: 0 },
  { schemaVersion: 2, rulesVersion: 2, bonus: 0, migrate: MIGRATE },
  { schemaVersion: 2, rulesVersion: 2, bonus: 1, migrate: MIGRATE },
];

/** The rulesets of a process. Every writer needs the binding one. */
export function rulesetsFor({ limits, ...others }, { hasRules, readOnly }) {
  return readOnly ? [] : [limits, ...(hasRules ? Object.values(others) : [])];
}

export function sourcesOf({ schemaVersion, rulesVersion, bonus }) {
  const fields = FIELDS[schemaVersion];
  return { "schema.ddl": schemaText(fields), "rules.ruleset": rulesText(fields, rulesVersion, bonus) };
}

export function setUp({ Account }) {
  for (let number = 0; number < ACCOUNTS; number++) Account.insert({ number });
}

/**
 * Gives the function for one commit, which leaves one entry with `key`. `firingRules` is the version of the
 * rules that the store promises to fire for it, or 0 for none.
 */
export function commit(app, key, firingRules, roll) {
  const { Entry, Account, Payment, Hold, Seat, schemaVersion } = app;
  const { amount, due } = FIELDS[schemaVersion];
  const [number, cents, delay] = [roll(ACCOUNTS), 1 + roll(100), roll(200)];
  const memo = "m".repeat(roll(20) === 0 ? roll(20_000) : roll(100));

  const pay = () => {
    const account = Account.find({ number });
    const payment = Payment.insert({
      key,
      [amount]: cents,
      [due]: delay % 3 === 0 ? Date.now() + delay : 0,
      memo,
      size: memo.length,
      is_watched: firingRules > 0,
      must_be_audited: firingRules > 1,
    });
    account.payments.connect(payment);
    account.balance += cents;
    Hold.insert({ key });
  };
  // The latest payment is the likeliest to have a firing that is still waiting.
  const reprice = () => {
    const account = Account.find({ number });
    const payment = [...account.payments].at(-1);
    if (!payment?.is_watched) return;
    payment[amount] += cents;
    account.balance += cents;
  };
  const release = () => Hold.list().first()?.remove();
  // Neither reads the other seats, so only the check keeps two processes from taking the last one.
  const takeSeat = () => Seat.insert({ account: Account.find({ number: number % 2 }) });
  const freeSeat = () => Seat.list().first()?.remove();

  const actions = [
    pay,
    pay,
    takeSeat,
    takeSeat,
    freeSeat,
    ...(firingRules > 0 ? [pay, reprice, reprice, release] : []),
  ];
  const action = actions[roll(actions.length)];
  return () => {
    Entry.insert({ key });
    action();
  };
}

/** The key of each commit that has taken effect, as often as it has. */
export function commitKeys({ Entry }) {
  return [...Entry.list()].map(({ key }) => key);
}

/** Yields what is wrong with a state that may still have firings waiting. */
export function* checkState({ Entry, Account, Payment, schemaVersion }) {
  const { amount } = FIELDS[schemaVersion];
  const serials = new Set([...Entry.list()].map(({ serial }) => serial));
  yield* differs("the number of distinct serials", serials.size, Entry.list().size);
  let linked = 0;
  const bonuses = new Set();
  for (const { number, balance, payments, paid, score, seats, fillings, clearings } of Account.list()) {
    yield* differs(`the derived total of account ${number}`, paid, balance);
    bonuses.add(score - largest(payments, amount));
    if (seats.size > SEATS) yield `Account ${number} has ${seats.size} seats, in spite of the check.`;
    if (![0, 1].includes(fillings - clearings))
      yield `The blocks of a condition did not alternate for account ${number}.`;
    yield* differs(`the balance of account ${number}`, balance, total(payments, amount));
    linked += payments.size;
  }
  if (bonuses.size > 1 || !RELEASES.some(({ bonus }) => bonuses.has(bonus) || bonuses.size === 0))
    yield `The scores follow no one formula: they exceed the largest payments by ${[...bonuses]}.`;
  yield* differs("the number of linked payments", linked, Payment.list().size);
  for (const { key, bookings, receipts, reminders, audits, reviews, stamps, memo, size } of Payment.list()) {
    if (Math.max(bookings, receipts, reminders, audits, reviews) > 1)
      yield `A rule fired twice for payment ${key}.`;
    yield* differs(`the number of stamps of ${key}`, stamps, 1);
    yield* differs(`the size of ${key}`, size, memo.length);
  }
}

/** Yields what is wrong with a state in which every firing has run and every time has passed. */
export function* checkSettled({ Account, Payment, Hold, Refund, schemaVersion, bonus }) {
  const { amount, due } = FIELDS[schemaVersion];
  for (const { number, booked, payments, score, seats, fillings, clearings } of Account.list()) {
    yield* differs(`the score of account ${number}`, score, largest(payments, amount) + bonus);
    yield* differs(
      `whether account ${number} is known as full`,
      fillings - clearings,
      Number(seats.size === SEATS),
    );
    const watched = [...payments].filter((payment) => payment.is_watched);
    yield* differs(`the booked total of account ${number}`, booked, total(watched, amount));
  }
  const holds = new Map();
  for (const { key } of [...Hold.list(), ...Refund.list()]) holds.set(key, (holds.get(key) ?? 0) + 1);
  for (const payment of Payment.list()) {
    const { key, is_watched, must_be_audited } = payment;
    yield* differs(`the number of bookings of ${key}`, payment.bookings, Number(is_watched));
    yield* differs(`the number of receipts of ${key}`, payment.receipts, Number(is_watched));
    yield* differs(`the number of reminders of ${key}`, payment.reminders, Number(payment[due] > 0));
    yield* differs(`the number of reviews of ${key}`, payment.reviews, Number(payment.size % 4 === 0));
    yield* differs(`the number of holds and refunds of ${key}`, holds.get(key) ?? 0, 1);
    if (must_be_audited) yield* differs(`the number of audits of ${key}`, payment.audits, 1);
  }
}

/** How many firings and times have left a mark, for the report. */
export function countFirings({ Payment, Refund }) {
  const payments = [...Payment.list()];
  const marks = ["bookings", "receipts", "audits", "reviews"].reduce(
    (sum, field) => sum + total(payments, field),
    0,
  );
  return { firings: marks + Refund.list().size, times: total(payments, "reminders") };
}

function total(rows, field) {
  return [...rows].reduce((sum, row) => sum + row[field], 0);
}

function largest(rows, field) {
  return [...rows].reduce((most, row) => Math.max(most, row[field]), 0);
}

function* differs(what, actual, expected) {
  if (actual !== expected) yield `Expected ${what} to be ${expected}, and it is ${actual}.`;
}
