"""Measuring a ROM: its errors, its speed, and whether the backends agree."""
