table zone (label string, limit int32, alarms int32, sensors references sensor[], fans references fan[])
table sensor (label string, value int32, zone references zone)
table fan (label string, speed int32, zone references zone)
