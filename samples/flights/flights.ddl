-- Bookings and scans arrive with codes, not rows. Value links turn the codes into relationships.

table traveller (
  member_id string unique,
  name string,
  miles uint32,
  level string,
  trips references trip[]
)

table trip (
  booking string unique,
  member_id string,
  traveller references traveller where trip.member_id = traveller.member_id,
  segments references segment[]
)

-- One flight of one trip.
table segment (
  booking string,
  flight_number string,
  trip references trip where segment.booking = trip.booking,
  flight references flight where segment.flight_number = flight.number
)

table flight (
  number string unique,
  distance uint32,
  has_landed bool,
  -- The most that the hold may carry.
  hold_kg double,
  loaded_kg double,
  is_overweight bool,
  segments references segment[],
  bags references bag[]
)

table bag (
  label string unique,
  kg double,
  -- Where it was last scanned, or null once it is off the aircraft.
  flight_number string optional,
  flight references flight where bag.flight_number = flight.number
)
