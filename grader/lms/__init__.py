"""Class lists and hand-ins as other systems and people save them."""
