"""C sources and data for someone's own firmware."""
