"""Reading tables of identifiers as people save them. `table` is the way in."""
