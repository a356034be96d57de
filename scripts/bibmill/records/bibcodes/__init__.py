"""Gives a record its bibcode. The journal tables say which bibstem a name means."""
