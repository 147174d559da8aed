"""What commands print: results, messages and progress."""
