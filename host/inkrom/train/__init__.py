"""Training: nets in NumPy, on features and alignments that come from the target's own C."""
