"""A record as an XML document, the folder of those, and the safe parsing of any XML."""
