"""The linear transport problem: genetic and exact."""
