-- A derived field is written by its formula, and by nothing else.

table customer (
  name string required,
  credit_limit decimal(2) default 100,
  -- What has been ordered and not shipped.
  balance decimal(2) derived,
  notes json,
  purchases references purchase[]
)

table purchase (
  status enum(open, shipped),
  placed_at timestamp default now(),
  total decimal(2) derived,
  customer references customer required,
  lines references line[]
)

table line (
  quantity uint16 required,
  -- The product's price at the time of the sale.
  price decimal(2),
  amount decimal(2) derived,
  purchase references purchase required on delete cascade,
  product references product required
)

table product (
  name string required unique,
  price decimal(2) required,
  received uint16,
  stock int32 derived,
  lines references line[]
)

index latest on purchase(placed_at)
index latest_by_status on purchase(status, placed_at)
