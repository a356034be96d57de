"""Which of a few versions are one paper, and under what bibcode. `match` is the way in."""
