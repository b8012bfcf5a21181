"""Pen strokes, and one reader for each file format."""
