"""Shows how a file's columns are read, and lets the user settle those in doubt."""
