table shop (number int32 identity, name string unique, scores int64[], note string optional, items references item[])
table item (price double, due double, alarms int32, shop references shop)
table event (text string)
