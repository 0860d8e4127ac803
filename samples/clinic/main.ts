// A tour of the row classes. There are no rules here, only a typed database.
import { open, RulewrightError } from "rulewright";
import schema, { Address, Doctor, Patient } from "./clinic.ddl";

const db = await open({ schema });

function list(title: string, rows: Iterable<{ name: string }>): void {
  console.log(`${title}: ${[...rows].map((row) => row.name).join(", ") || "nobody"}`);
}

function expectRefusal(title: string, change: () => void): void {
  try {
    db.transaction(change);
  } catch (error) {
    if (!(error instanceof RulewrightError)) throw error;
    console.log(`${title}: ${error.code}`);
  }
}

console.log("# Inserting and linking");
const { okafor, lind, mia, noor } = db.transaction(() => {
  const okafor = Doctor.insert({ name: "Okafor", email: "okafor@example.com" });
  const lind = Doctor.insert({ name: "Lind", email: "lind@example.com" });
  const mia = Patient.insert({ name: "Mia", height_cm: 171, blood_group: "A+", doctor: okafor });
  const noor = Patient.insert({ name: "Noor", height_cm: 158, allergies: ["latex"] });
  okafor.patients.connect(noor);
  Patient.insert({ name: "Oskar", height_cm: 184, doctor: okafor });
  mia.address = Address.insert({ street: "4 Mill Lane", city: "York" });
  return { okafor, lind, mia, noor };
});
list("Okafor sees", okafor.patients);
console.log(JSON.stringify(noor));

console.log("\n# Finding");
console.log("By email:", Doctor.find({ email: "lind@example.com" })?.name);
console.log("By row id, the same object:", Patient.get(mia.rowId) === mia);
console.log("Along links:", Address.list().first()?.patient?.doctor?.name);

console.log("\n# Filtering");
const { name, height_cm, blood_group } = Patient.expr;
const { patients } = Doctor.expr;
list("Tall, by the index", Patient.list().where(height_cm.ge(170)));
list("Tall and untested", Patient.list().where(height_cm.ge(170).and(blood_group.isNull())));
list(
  "Allergic, by a function",
  okafor.patients.where((patient) => patient.allergies.length > 0),
);
list("Noor's doctor", Doctor.list().where(patients.contains(name.eq("Noor"))));
list("Without patients", Doctor.list().where(patients.empty()));

console.log("\n# Changing");
db.transaction(() => {
  noor.doctor = lind;
  mia.update({ height_cm: 172, allergies: [...mia.allergies, "pollen"] });
  const draft = noor.writer();
  draft.blood_group = "O-";
  draft.updateRow();
});
list("Lind sees", lind.patients);
console.log("Mia:", mia.height_cm, mia.allergies.join(), "| Noor:", noor.blood_group);

console.log("\n# Refusals, which undo their whole transaction");
expectRefusal("A taken email", () => {
  lind.name = "Lindqvist";
  lind.email = okafor.email;
});
expectRefusal("A height of 300", () => (mia.height_cm = 300));
expectRefusal("Another doctor's patient", () => lind.patients.connect(mia));
expectRefusal("Removing a doctor with patients", () => okafor.remove());
list("Doctors", Doctor.list());

console.log("\n# Removing");
db.transaction(() => okafor.remove({ force: true }));
console.log("Okafor exists:", okafor.exists);
list(
  "Without a doctor",
  Patient.list().where((patient) => patient.doctor === null),
);

await db.close();
