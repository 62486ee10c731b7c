"""The command line. This file imports nothing, since `bnsl` must handle Ctrl-C before any library loads."""


def main() -> None:
    """Where the `bnsl` script of an editable install of the first release starts."""
    import runpy

    runpy.run_module("bnsl_hardness", run_name="__main__")
