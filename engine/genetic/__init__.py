"""What the routing and the transport search have in common."""
