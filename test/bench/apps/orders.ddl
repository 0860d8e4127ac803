table customer (credit_limit int32, balance int32 derived, purchases references purchase[])
table purchase (total int32 derived, customer references customer, lines references line[])
table line (quantity int32, price int32, amount int32 derived, purchase references purchase)
