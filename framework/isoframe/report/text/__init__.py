"""Labels, numbers and tables in the reader's language and units."""
