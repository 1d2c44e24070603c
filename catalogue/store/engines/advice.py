"""What both engines tell the user."""

WAITING = "Waiting for another program to finish with the database."
KEPT = "What was stored before is intact"
