"""Transport tables and their solutions."""
