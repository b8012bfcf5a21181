"""Readers for the files of single applications."""
