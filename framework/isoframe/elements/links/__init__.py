"""Elements that act along a line: dampers, restrainers and the moat wall."""
