"""Builds the C: natively, and for the ARM610."""
