"""A module for each kind of page. It says what to ask; its template says how that looks."""
