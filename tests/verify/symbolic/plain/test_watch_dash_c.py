"""Apart from test_watch.py, which the mutation test runs, because it starts a process."""

import subprocess
import sys


def test_a_program_given_with_dash_c_has_its_source_text():
    program = """
from verify.symbolic.plain.watch.branches import Watch
print(Watch(lambda source: 0 if source.size else 1).untested())
"""
    assert subprocess.run([sys.executable, "-c", program, "x"], capture_output=True, text=True).stdout == "[]\n"
