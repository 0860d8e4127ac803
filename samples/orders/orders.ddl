-- A derived field is written by its formula, and by nothing else.

table customer (
  name string,
  credit_limit int32,
  -- What has been ordered and not shipped.
  balance int32 derived,
  purchases references purchase[]
)

table purchase (
  is_shipped bool,
  total int32 derived,
  customer references customer,
  lines references line[]
)

table line (
  quantity int32,
  -- The product's price at the time of the sale.
  price int32,
  amount int32 derived,
  purchase references purchase,
  product references product
)

table product (
  name string,
  price int32,
  received int32,
  stock int32 derived,
  lines references line[]
)
