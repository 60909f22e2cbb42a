"""Class lists, downloads, gradebooks, feedback zips and exports of learning management systems.

Each system is a package that defines a `System`. Start at `system`, then `registry`.
`lti` is apart: it is the protocol that they share.
"""
