"""`python -m inkrom`."""

from inkrom.cli.main import main

main()
