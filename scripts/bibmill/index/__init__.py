"""Inverted files, index and list files, quick updates and generations.

The steps, in order, are list_bibcodes, invert, join, derive, write_lists, quick_update, find_strays, report,
verify, publish and tidy. `generation` and `field` read what they publish.
"""
