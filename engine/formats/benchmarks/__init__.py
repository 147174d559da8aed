"""Solomon and VRPLIB files."""
