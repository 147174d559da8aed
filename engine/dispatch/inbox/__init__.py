"""The folder into which request files are dropped."""
