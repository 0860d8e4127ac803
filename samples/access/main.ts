import { open, TestClock } from "rulewright";
import schema, { Door, Permit, Person, Room, Scan } from "./access.ddl";
import { admission, alarms } from "./access.ruleset";

// A clock that is moved by hand, so that the half-minutes below take no time.
const clock = new TestClock(Date.UTC(2030, 0, 7, 9));
const db = await open({ schema, rulesets: [admission, alarms], clock });

const door = db.transaction(() => {
  const room = Room.insert({ name: "the lab", capacity: 2 });
  for (const [name, badge] of Object.entries({ Amara: "A1", Bo: "B2", Cem: "C3" })) {
    Permit.insert({ person: Person.insert({ name, badge }), room });
  }
  Person.insert({ name: "Dee", badge: "D4" });
  return Door.insert({ name: "the lab door", room });
});

function scan(badge: string, is_exit = false): void {
  db.transaction(() => Scan.insert({ badge, is_exit, at: clock.now(), door }));
}

function shutDoor(): void {
  db.transaction(() => door.update({ is_open: false }));
}

async function wait(seconds: number): Promise<void> {
  await db.idle();
  console.log(`(${seconds} seconds pass)`);
  clock.advance(seconds * 1000);
}

for (const badge of ["X9", "D4", "A1", "B2", "C3"]) scan(badge);
shutDoor();
await wait(60);

scan("A1", true);
await wait(29);
await wait(2);
shutDoor();

await db.close();
