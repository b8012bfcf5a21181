"""Offline handwriting recognition that fits in a ROM."""
