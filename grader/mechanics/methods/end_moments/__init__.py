"""The methods that find the moments at members' ends first: slope-deflection and three moments.

`spans` and `sways` take the structure apart, and `method` has what the two methods share.
"""
