"""CSV files, workbooks and JSON lists as grids of raw cells, and back."""
