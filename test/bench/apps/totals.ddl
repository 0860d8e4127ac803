table summed (total int32 derived, parts references part[])
table counted (total int32 derived, parts references part[])
table plain (total int32, parts references part[])
table part (value int32, summed references summed, counted references counted, plain references plain)
