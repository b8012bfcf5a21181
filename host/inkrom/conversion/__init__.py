"""Notebooks as searchable PDF, Markdown, SVG and text."""
