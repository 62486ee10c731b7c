"""`bnsl play`: a page on which an instance is edited, and its image follows. All computing happens on this side."""

import bnsl_guard

bnsl_guard.require(*bnsl_guard.PACKAGES)
