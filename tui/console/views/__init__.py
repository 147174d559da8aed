"""The five views, one a file. Each arranges panels and hands them the snapshot."""
