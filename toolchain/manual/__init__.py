"""The parts of the manual that are measured or generated: `make figures`."""
