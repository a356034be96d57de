"""What is made of the hits: their order, documents, counts, snippets and explanations."""
