"""The nonlinear elements: their keys in a file, force laws and OpenSees commands."""
