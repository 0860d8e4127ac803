table node (up references node on delete cascade)
