import { expect, test } from "vitest";
import { refusal, start } from "../../support/database.js";

const CLINIC = `
  table doctor (name string, patients references patient[])
  table patient (name string, height uint8 optional, doctor references doctor, address references address)
  table address (city string, patient references patient)
  table note (about references patient)`;

async function clinic() {
  const app = await start(CLINIC);
  const { db, Doctor, Patient } = app;
  return db.transaction(() => {
    const [house, grey] = ["House", "Grey", "Who"].map((name) => Doctor.insert({ name }));
    const jo = Patient.insert({ name: "Jo", height: 170, doctor: house });
    Patient.insert({ name: "Al", height: 150, doctor: house });
    Patient.insert({ name: "Bo", doctor: grey });
    return { ...app, house, grey, jo };
  });
}
const names = (rows) => [...rows].map((row) => row.name).join(" ");

test("filters follow links, and a comparison with null is false", async () => {
  const { Doctor, Patient, jo, house } = await clinic();
  const { name, height, doctor } = Patient.expr;
  const { patients } = Doctor.expr;
  expect(names(Patient.list().where(height.ne(170)))).toBe("Al");
  expect(names(Patient.list().where(height.isNull().or(name.eq("Jo"))))).toBe("Jo Bo");
  expect(
    names(
      Patient.list()
        .where(doctor.eq(house))
        .where((p) => p.height < 160),
    ),
  ).toBe("Al");
  expect(names(house.patients.where(height.ge(160)))).toBe("Jo");
  expect(names(Doctor.list().where(patients.contains(name.eq("Bo"))))).toBe("Grey");
  expect(names(Doctor.list().where(patients.contains(jo)))).toBe("House");
  expect(names(Doctor.list().where(patients.count().ge(2)))).toBe("House");
  expect(names(Doctor.list().where(patients.empty()))).toBe("Who");
  refusal("invalid_object_type", () => Doctor.list().where(name.eq("Jo")));
  refusal("invalid_value", () => height.eq("170"));
});

test("a refused link says who holds the row", async () => {
  const { db, grey, house, jo, Address } = await clinic();
  db.transaction(() => {
    expect(refusal("child_already_referenced", () => grey.connect(jo))).toContain(
      `doctor row ${house.rowId}`,
    );
    expect(refusal("object_still_referenced", () => house.remove())).toContain("2 patient rows");
    refusal("invalid_object_type", () => house.connect(Address.insert()));
    refusal("invalid_object_type", () => house.patients.connect(grey));
    refusal("invalid_object_id", () => house.patients.connect(9999));
  });
  expect([house.patients.has(jo), grey.patients.has(jo)]).toEqual([true, false]);
});

test("many rows may point one way at one, and lose it when it is removed", async () => {
  const { db, jo, Note } = await clinic();
  const notes = db.transaction(() => [Note.insert({ about: jo }), Note.insert({ about: jo })]);
  expect(notes.map((note) => note.about.name)).toEqual(["Jo", "Jo"]);
  db.transaction(() => jo.remove({ force: true }));
  expect(notes.map((note) => note.about)).toEqual([null, null]);
});

test("a value link cannot be set by hand", async () => {
  const { db, Flight, Bag } = await start(`
    table flight (code string unique, bags references bag[])
    table bag (code string, flight references flight where bag.code = flight.code)`);
  db.transaction(() => {
    const [bag, flight] = [Bag.insert({ code: "A" }), Flight.insert({ code: "A" })];
    expect(bag.flight).toBe(flight);
    expect(() => (bag.flight = null)).toThrow();
    expect(() => flight.bags.clear()).toThrow();
    expect(() => flight.connect(bag)).toThrow();
    for (const method of ["connect", "disconnect", "clear"]) expect(flight.bags[method]).toBeUndefined();
    expect(bag.flight).toBe(flight);
  });
});

test("rows of two databases do not mix", async () => {
  const { db, jo, schema, Doctor } = await clinic();
  const { open } = await import("../../../runtime/index.js");
  const other = await open({ schema });
  refusal("ambiguous_database", () => Doctor.list());
  other.transaction(() => {
    expect([Doctor.list().size, db.transaction(() => Doctor.list().size)]).toEqual([0, 3]);
    expect(refusal("invalid_object_id", () => Doctor.insert().connect(jo))).toContain("another database");
  });
  await other.close();
  expect(Doctor.list().size).toBe(3);
});
