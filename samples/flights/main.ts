import { open } from "rulewright";
import schema, { Bag, Flight, Segment, Traveller, Trip } from "./flights.ddl";
import { baggage, loyalty } from "./flights.ruleset";

const db = await open({ schema, rulesets: [loyalty, baggage] });

function book(booking: string, member_id: string, flights: string[]): void {
  Trip.insert({ booking, member_id });
  for (const flight_number of flights) Segment.insert({ booking, flight_number });
}

function scan(label: string, kg: number, flight_number: string | null): void {
  console.log(`> bag ${label}, ${kg} kg, ${flight_number ? `onto ${flight_number}` : "unloaded"}`);
  db.transaction(() => (Bag.find({ label }) ?? Bag.insert({ label })).update({ kg, flight_number }));
}

function land(number: string): void {
  console.log(`> ${number} lands`);
  db.transaction(() => Flight.find({ number })?.update({ has_landed: true }));
}

db.transaction(() => {
  // The order does not matter: a value link forms as soon as both rows exist.
  book("K7Q", "M1", ["RW10", "RW22"]);
  book("P2X", "M2", ["RW10"]);
  book("Z9A", "M3", ["RW22"]);
  Traveller.insert({ member_id: "M1", name: "Imani", miles: 23_500 });
  Traveller.insert({ member_id: "M2", name: "Joon", miles: 49_400 });
  Traveller.insert({ member_id: "M3", name: "Lucia" });
  Flight.insert({ number: "RW10", distance: 900, hold_kg: 60 });
  Flight.insert({ number: "RW22", distance: 3400, hold_kg: 200 });
});

scan("B1", 22, "RW10");
scan("B2", 24, "RW10");
scan("B3", 19, "RW10");
scan("B3", 19, "RW22");
land("RW10");
land("RW22");

for (const { name, miles, level } of Traveller.list()) console.log(`${name}: ${miles} miles, ${level}`);
await db.close();
