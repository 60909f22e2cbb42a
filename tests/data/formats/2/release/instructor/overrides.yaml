version: 2
extensions:
  "003": 2099-01-01
