"""Recipes, and the images built from them."""
