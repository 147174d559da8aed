"""The console of a transport table."""
