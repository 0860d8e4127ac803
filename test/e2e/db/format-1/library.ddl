database library

table member (
  number int32 identity,
  email string unique,
  nickname string optional,
  loans references loan[],
  card references card
)
table card (serial uint64, member references member)
table loan (
  title string,
  due double,
  fines float[],
  returned bool,
  member references member
)
table letter (email string, member references member where letter.email = member.email)

unique index on_loan on loan(title) where returned = false

database archive
