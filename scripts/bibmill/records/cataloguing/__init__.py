"""All the versions and papers of a library, as arrays: what the step `catalog` works with."""
