"""The genetic search for vehicle routes."""
