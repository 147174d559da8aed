"""Solomon, Li and Lim, and VRPLIB files."""
