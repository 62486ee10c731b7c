"""Tells a user's code from the toolkit's, and keeps the two apart."""
