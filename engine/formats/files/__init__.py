"""Bytes and text on disk: reading, decoding and writing safely."""
