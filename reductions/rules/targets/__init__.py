"""One writer per kind of image: the words that a rule writes with, and how their copies become an instance."""
