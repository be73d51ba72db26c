"""The response quantities that all procedures share."""
