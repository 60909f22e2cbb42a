"""What several commands use: the process pool, backups, and the files beside a release."""
