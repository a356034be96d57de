"""Parse, evaluate and rank: text becomes a tree, then a mask of records and their credits, then a page.

searcher     the way in
language/    text to a tree
evaluate     the logic of a tree, with `classic` for the classic form
terms/       each kind of term to the records that match
scoring      credits to scores
presenting/  hits to a page, with counts and snippets
"""
