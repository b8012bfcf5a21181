"""The writing pad: one page, and the server behind it. Its routes are private."""
