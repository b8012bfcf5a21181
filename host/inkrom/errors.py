"""The one exception that bad input raises."""


class InkromError(Exception):
    """Bad input. The message is one line that names the file and the cause."""
