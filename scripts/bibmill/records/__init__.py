"""The record, and the steps that make it of what sources say: read, catalog, merge and sweep.

readers/      a source file to records
values/       one name, date, identifier or text, however it is spelled
bibcodes/     a record to its bibcode, by the journal tables
matching/     which versions are one paper
cataloguing/  the same for a whole library, in arrays; withdrawals; batches
merging/      a paper's versions to one record
xml/          the record's XML form and the folder records/; safe parsing
"""
