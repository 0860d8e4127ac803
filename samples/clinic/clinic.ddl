table doctor (
  name string,
  email string unique,
  patients references patient[]
)

table patient (
  -- Numbered from 1.
  number uint32 identity,
  name string,
  height_cm uint8,
  -- Null until it has been tested.
  blood_group string optional,
  allergies string[],
  doctor references doctor,
  address references address
)

table address (
  street string,
  city string,
  patient references patient
)

index by_height on patient(height_cm)
