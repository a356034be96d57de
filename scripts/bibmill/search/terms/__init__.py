"""One module for each kind of term in a query. Each finds the records that match it."""
