"""Runs the laws on many instances, under time limits and in other processes, and shrinks what fails."""
