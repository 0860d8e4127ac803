table names (name string)
table greetings (greeting string)
