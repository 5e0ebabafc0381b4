"""A finite element model of the plate and the walls on it. Inside this package, forces are in N and lengths in mm."""
