"""The toolkit's version. It stands here so that every layer, and `bnsl --version`, can read it at no cost."""

__version__ = "0.3.0"
