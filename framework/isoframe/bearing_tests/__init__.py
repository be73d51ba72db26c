"""Test programmes, measured loops, acceptance criteria and data sheets of isolators."""
