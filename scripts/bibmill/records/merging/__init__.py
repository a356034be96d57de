"""Makes one record of a paper's versions. `fields` is the way in."""
