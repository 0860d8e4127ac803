table student (
  name string unique,
  credits uint16,
  enrolments references enrolment[]
)

table course (
  code string unique,
  points uint8,
  seats uint16,
  enrolments references enrolment[],
  -- What must be passed first.
  needs references prerequisite[],
  -- What this one is needed for.
  opens references prerequisite[]
)

-- Two relationships join this table to course, so `using` says which link is which.
table prerequisite (
  advanced references course using needs,
  basic references course using opens
)

table enrolment (
  -- requested, refused, waiting, enrolled or passed
  status string,
  grade string optional,
  student references student,
  course references course
)
