title: Homework 2
due: 2026-12-01 12:00
time_zone: UTC
late: {penalty: 10%, per: once}
problems: [beam]
