"""The page net: the pages that it learns from, and its trainer."""
