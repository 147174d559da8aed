"""What is handed out from a stored day: drivers' sheets, the report and the leftovers."""
