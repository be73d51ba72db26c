"""The equivalent lateral force and response-spectrum procedures."""
