"""Travel matrices from files."""
