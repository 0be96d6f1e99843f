"""A surveyed face: found among the points, smoothed, and measured for its bulge.

A face is x as a function of y, with x into the wall, so a local overhang needs no special case.
"""
