import { open } from "rulewright";
import schema, { Course, Enrolment, Prerequisite, Student } from "./campus.ddl";
import { registrar } from "./campus.ruleset";

const db = await open({ schema, rulesets: [registrar] });

const { algebra, coding, graphics, priya, tomas } = db.transaction(() => {
  const algebra = Course.insert({ code: "MATH101", points: 5, seats: 30 });
  const coding = Course.insert({ code: "CS101", points: 6, seats: 1 });
  const graphics = Course.insert({ code: "CS310", points: 8, seats: 12 });
  for (const basic of [algebra, coding]) Prerequisite.insert({ advanced: graphics, basic });
  const [priya, tomas] = ["Priya", "Tomas"].map((name) => Student.insert({ name }));
  return { algebra, coding, graphics, priya, tomas };
});

function request(student: Student, course: Course): Enrolment {
  console.log(`${student.name} asks for ${course.code}`);
  return db.transaction(() => Enrolment.insert({ status: "requested", student, course }));
}

function mark(enrolment: Enrolment, grade: string): void {
  console.log(`${enrolment.student?.name} gets ${grade} in ${enrolment.course?.code}`);
  db.transaction(() => enrolment.update({ grade }));
}

request(priya, graphics);
const inAlgebra = request(priya, algebra);
const inCoding = request(priya, coding);
request(tomas, coding);
mark(inAlgebra, "B");
mark(inCoding, "A");

for (const { name, credits, enrolments } of Student.list()) {
  const record = [...enrolments].map(({ course, status }) => `${course?.code} ${status}`);
  console.log(`${name} has ${credits} credits: ${record.join(", ")}`);
}
await db.close();
