"""The published systems, trained as their papers describe."""
