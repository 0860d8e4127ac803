table person (
  name string,
  badge string unique,
  permits references permit[],
  -- Where they are now.
  room references room
)

table room (
  name string unique,
  capacity uint16,
  occupancy uint16,
  occupants references person[],
  permits references permit[],
  doors references door[]
)

table permit (person references person, room references room)

table door (
  name string unique,
  is_open bool,
  -- When to raise the alarm, in milliseconds since 1970. Null while the door is shut.
  alarm_at int64 optional,
  is_alarmed bool,
  -- The room that it leads into.
  room references room
)

-- A badge held to a door's reader.
table scan (
  badge string,
  is_exit bool,
  at int64,
  door references door,
  person references person where scan.badge = person.badge
)
