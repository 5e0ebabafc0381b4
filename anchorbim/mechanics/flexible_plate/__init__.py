"""A finite element model of the plate and the walls on it. Inside this package, forces are in N and lengths in mm."""

from anchorbim.support.startup import load_on_first_use

# scipy's import looks up every name in numpy. That would load these tools, which takes a quarter of its time.
load_on_first_use("numpy.f2py")
load_on_first_use("numpy.testing")
