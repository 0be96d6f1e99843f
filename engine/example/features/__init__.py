"""What the example shows beyond its plain walls: one module per topic, with `additions`.

`additions(walls, language)` takes the walls by id and returns `Additions`. A topic sets inputs
only on walls of its own: two topics that set the same cell are refused.
"""
