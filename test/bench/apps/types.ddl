table bare ()
table enums (a enum(draft, paid, 'sent back'), b enum(low, high) optional)
table timestamps (a timestamp, b timestamp optional)
table decimals (a decimal(2), b decimal(4) optional)
