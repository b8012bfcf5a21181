"""Readers for the formats that many applications share."""
