"""A squeeze film whose gap varies along its lands, solved on a grid inside a kernel.

The film is cut into `bands`, which are lands and grooves, with nodes along z and equal columns
around. A solver fills the grid's `fields`: the pressure without acceleration, that of a unit of
each acceleration, and that of a unit of each feed hole's flow. `grid` combines them, clips the
sum at the cavitation pressure, and integrates it.
"""
