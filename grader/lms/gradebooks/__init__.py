"""The work that all gradebooks share. `gradebook` is the interface; start at `upload`."""
