"""The query language: `lexer` cuts a query into tokens, and `parser` makes the tree of `syntax`."""
