"""The compiled operators of the transport search. None allocates."""
