"""Hand-ins to answers: forms, notebooks, answer tables, quiz responses and zips.

Nothing here knows one LMS from another. Start at `answer_files`, which tells the kinds of file
apart; every reader reports to the `Collector` in `collector`.
"""
