"""The reinforcement, quantities and cost of concrete members, by E.060."""
