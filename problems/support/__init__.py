"""Small tools that every layer uses, and that know no problem."""
