"""Messages that both engines use."""

WAITING = "The command is waiting for another program to finish with the database."
KEPT = "What was stored before is intact"
