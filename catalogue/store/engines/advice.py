"""Messages that both engines use."""

WAITING = "Waiting for another program to finish with the database."
KEPT = "What was stored before is intact"
