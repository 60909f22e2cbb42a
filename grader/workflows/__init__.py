"""One module or package for each command, which joins the other packages. Start at `generate`."""
