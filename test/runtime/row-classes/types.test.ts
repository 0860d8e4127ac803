import { expect, test } from "vitest";
import { typeErrors } from "../../support/type-errors.js";

const DDL = `
  table doctor (email string unique, patients references patient[])
  table patient (name string, height uint8 optional, visits int64, codes int32[], doctor references doctor)
  table flight (code string unique, bags references bag[])
  table bag (code string, flight references flight where bag.code = flight.code)
  table twin (name string) table double (name string)`;

const check = (body: string) =>
  typeErrors({
    "app.ddl": DDL,
    "main.ts": `import { open } from "rulewright";
      import schema, { Doctor, Patient, Flight, Bag, Twin, Double } from "./app.ddl";
      declare const doctor: Doctor, patient: Patient, flight: Flight, bag: Bag, twin: Twin;
      type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
      declare function typeOf<T>(value: T): { is<U>(...same: Same<T, U> extends true ? [] : [never]): void };
      export async function main() { const db = await open({ schema }); ${body} }`,
  });

test("what users write has the types that they expect", () => {
  expect(
    check(`
      typeOf(patient.height).is<number | null>();
      typeOf(patient.visits).is<bigint>();
      typeOf(patient.codes).is<readonly number[]>();
      typeOf(patient.doctor).is<Doctor | null>();
      typeOf(patient.toJSON().visits).is<string>();
      typeOf([...doctor.patients]).is<Patient[]>();
      typeOf(Doctor.find({ email: "" })).is<Doctor | undefined>();
      typeOf(Patient.writer().insertRow()).is<Patient>();
      typeOf(db.transaction(() => Patient.insert({ doctor, visits: 1 }))).is<Patient>();
      typeOf(await db.commit(() => 1 as number)).is<number>();
      patient.visits = 2;
      doctor.connect(patient);
      doctor.patients.connect(3);
      const { name, height } = Patient.expr;
      Patient.list().where(height.ge(160).and(name.ne("Jo"))).where((p) => p.name > "");
      Doctor.list().where(Doctor.expr.patients.contains(name.eq("Jo")));
      db.why(patient, "name");`),
  ).toEqual([]);
});

test("mistakes are refused", () => {
  const mistakes = [
    `patient.name = 1`,
    `patient.name = null`,
    `patient.codes.push(1)`,
    `patient.rowId = 1`,
    `patient.doctor = patient`,
    `patient.doctor.email`,
    `doctor.patients = doctor.patients`,
    `doctor.patients.connect(doctor)`,
    `doctor.connect(bag)`,
    `Patient.insert({ nam: "" })`,
    `Doctor.insert({ patients: [] })`,
    `Patient.find({ name: "" })`,
    `Patient.expr.name.eq(1)`,
    `Patient.list().where(Doctor.expr.email.eq(""))`,
    `bag.flight = flight`,
    `Bag.insert({ flight })`,
    `flight.bags.connect(bag)`,
    `flight.bags.clear()`,
    `flight.connect(bag)`,
    `const other: Double = twin`,
    `new Patient()`,
    `db.why(patient, "nam")`,
    `open({ schema, dispatch: "later" })`,
  ];
  expect(check(mistakes.map((line) => `\n// @ts-expect-error\n${line};`).join(""))).toEqual([]);
});
