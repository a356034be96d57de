"""Names, dates, identifiers and marked-up text, from any spelling to the one that a record has."""
