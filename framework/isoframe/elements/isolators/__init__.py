"""Elastomeric and sliding isolators."""
