table purchase (status enum(draft, paid, shipped), placed_at timestamp, total int32)
index recent on purchase(status, placed_at)

table note (body string, length int32)
text index words on note(body)
