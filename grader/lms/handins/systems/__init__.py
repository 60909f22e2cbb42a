"""What each LMS writes: the names in its zip of submissions, and its export of responses."""
