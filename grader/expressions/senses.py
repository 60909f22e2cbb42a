"""The directions in which a quantity can count as positive."""

SENSES = {
    "up": "down",
    "down": "up",
    "left": "right",
    "right": "left",
    "ccw": "cw",
    "cw": "ccw",
    "tension": "compression",
    "compression": "tension",
    "sagging": "hogging",
    "hogging": "sagging",
}
"""Each positive sense that a part can have, with its opposite."""
