table incubator (
  name string unique,
  is_on bool,
  -- The range to stay in, in °C.
  min_temp double,
  max_temp double,
  sensors references sensor[],
  fans references fan[]
)

table sensor (
  name string,
  -- The latest reading, in °C.
  temp double,
  incubator references incubator
)

table fan (
  name string,
  -- Revolutions a minute.
  speed int32,
  incubator references incubator
)

-- The simulation's state, in one row, so that a stored run can go on.
table simulation (minute uint32, seed uint32)
