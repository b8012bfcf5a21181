"""Labelled ink for training: the UNIPEN corpus, composed accents and a synthetic hand."""
