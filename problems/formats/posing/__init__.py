"""From a file's contents to an instance."""
