"""An outside value for every number of a run. CONTRIBUTING.md says how the modules fit together."""
