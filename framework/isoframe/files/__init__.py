"""Users' text and YAML files, with errors that name the line; result folders; the cache."""
